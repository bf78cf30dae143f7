import fc from 'fast-check'
import { expect, test } from 'vitest'
import { cellAt, gridOver } from './grid'
import { createTraversal } from './traverse'

const grid = { minX: -10, minY: 5, cellM: 5, columns: 7, rows: 5 }

/** Clips the segment against every cell on its own. */
function bruteForce(x0, y0, x1, y1) {
  const span = (from, to, low) => {
    if (from === to) return from >= low && from < low + grid.cellM ? [0, 1] : [1, 0]
    return [(low - from) / (to - from), (low + grid.cellM - from) / (to - from)].sort((a, b) => a - b)
  }
  const crossed = []
  for (let cell = 0; cell < grid.columns * grid.rows; cell++) {
    const [xIn, xOut] = span(x0, x1, grid.minX + (cell % grid.columns) * grid.cellM)
    const [yIn, yOut] = span(y0, y1, grid.minY + Math.floor(cell / grid.columns) * grid.cellM)
    const [enter, leave] = [Math.max(0, xIn, yIn), Math.min(1, xOut, yOut)]
    if (leave - enter > 1e-10) crossed.push({ cell, enter, leave })
  }
  return crossed.sort((a, b) => a.enter - b.enter)
}

test('the walk crosses the cells that brute force finds, over the same stretches', () => {
  // Multiples of 2.5 put ends on lines and rays through corners.
  const coordinate = fc.oneof(
    fc.integer({ min: -8, max: 16 }).map((i) => i * 2.5),
    fc.integer({ min: -2000, max: 4000 }).map((i) => i / 100),
  )
  const { cells, enter, walk } = createTraversal(grid)
  const agrees = (x0, y0, x1, y1) => {
    const expected = bruteForce(x0, y0, x1, y1)
    expect([...cells.subarray(0, walk(x0, y0, x1, y1))]).toEqual(expected.map(({ cell }) => cell))
    expected.forEach((part, i) => {
      expect(enter[i]).toBeCloseTo(part.enter, 9)
      expect(enter[i + 1]).toBeCloseTo(part.leave, 9)
    })
  }
  fc.assert(fc.property(coordinate, coordinate, coordinate, coordinate, agrees), { numRuns: 2000 })
})

test('a grid holds its bounds, and one too fine is refused with a size that fits', () => {
  const bounds = { minX: -3, minY: 0, maxX: 1000, maxY: 1000 }
  expect(cellAt(gridOver(bounds, 5), -3, 0)).toBe(0)
  expect(cellAt(gridOver(bounds, 5), 1000, 1000)).toBe(202 * 201 - 1)
  expect(() => gridOver(bounds, 0.5, 300_000)).toThrow('Use cells of 2 m or more')
})
