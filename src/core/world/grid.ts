import { InputError } from '../common/errors'
import { countText } from '../common/text'
import type { Bounds, GroundGrid } from './types'

function layOut(bounds: Bounds, cellM: number): GroundGrid {
  const firstColumn = Math.floor(bounds.minX / cellM)
  const firstRow = Math.floor(bounds.minY / cellM)
  return {
    minX: firstColumn * cellM,
    minY: firstRow * cellM,
    cellM,
    columns: Math.floor(bounds.maxX / cellM) - firstColumn + 1,
    rows: Math.floor(bounds.maxY / cellM) - firstRow + 1,
  }
}

export const cellCount = (grid: GroundGrid): number => grid.columns * grid.rows

/** The smallest of 1, 2, 5, 10, 20 … (or a tenth of them) that covers `bounds` in at most `maxCells`. */
export function smallestCellM(bounds: Bounds, maxCells: number): number {
  for (let decadeM = 0.1; decadeM < 1e9; decadeM *= 10) {
    for (const step of [1, 2, 5]) if (cellCount(layOut(bounds, step * decadeM)) <= maxCells) return step * decadeM
  }
  throw new InputError('The positions span no finite area. Check their columns and units.')
}

/** The grid that covers `bounds`, with its lines on multiples of `cellM`. */
export function gridOver(bounds: Bounds, cellM: number, maxCells = Infinity): GroundGrid {
  const grid = layOut(bounds, cellM)
  if (cellCount(grid) <= maxCells) return grid
  const size = `${Math.round(bounds.maxX - bounds.minX)} × ${Math.round(bounds.maxY - bounds.minY)} m`
  throw new InputError(
    `${cellM} m cells are too fine for this ${size} area: they make ${countText(cellCount(grid))} cells, ` +
      `and the limit is ${countText(Math.floor(maxCells))}. ` +
      `Use cells of ${smallestCellM(bounds, maxCells)} m or more.`,
  )
}

/** The cell that holds a point, or −1 outside the grid. */
export function cellAt(grid: GroundGrid, x: number, y: number): number {
  const column = Math.floor((x - grid.minX) / grid.cellM)
  const row = Math.floor((y - grid.minY) / grid.cellM)
  return column >= 0 && column < grid.columns && row >= 0 && row < grid.rows ? row * grid.columns + column : -1
}

export const padBounds = (bounds: Bounds, marginM: number): Bounds => ({
  minX: bounds.minX - marginM,
  minY: bounds.minY - marginM,
  maxX: bounds.maxX + marginM,
  maxY: bounds.maxY + marginM,
})

/** Calls `visit` with each cell that touches `bounds`. */
export function forCellsIn(grid: GroundGrid, bounds: Bounds, visit: (cell: number) => void): void {
  const firstColumn = Math.max(0, Math.floor((bounds.minX - grid.minX) / grid.cellM))
  const lastColumn = Math.min(grid.columns - 1, Math.floor((bounds.maxX - grid.minX) / grid.cellM))
  const lastRow = Math.min(grid.rows - 1, Math.floor((bounds.maxY - grid.minY) / grid.cellM))
  for (let row = Math.max(0, Math.floor((bounds.minY - grid.minY) / grid.cellM)); row <= lastRow; row++) {
    for (let column = firstColumn; column <= lastColumn; column++) visit(row * grid.columns + column)
  }
}

/** The smallest rectangle that holds some x, y pairs. It is NaN if one of them is. */
export const boundsOfPoints = (points: readonly (readonly number[])[]): Bounds => ({
  minX: Math.min(...points.map(([x]) => x)),
  minY: Math.min(...points.map(([, y]) => y)),
  maxX: Math.max(...points.map(([x]) => x)),
  maxY: Math.max(...points.map(([, y]) => y)),
})

export const unionOf = (all: readonly Bounds[]): Bounds => ({
  minX: Math.min(...all.map(({ minX }) => minX)),
  minY: Math.min(...all.map(({ minY }) => minY)),
  maxX: Math.max(...all.map(({ maxX }) => maxX)),
  maxY: Math.max(...all.map(({ maxY }) => maxY)),
})

/** Null if they don't touch. */
export function overlapOf(a: Bounds, b: Bounds): Bounds | null {
  const [minX, minY] = [Math.max(a.minX, b.minX), Math.max(a.minY, b.minY)]
  const [maxX, maxY] = [Math.min(a.maxX, b.maxX), Math.min(a.maxY, b.maxY)]
  return minX <= maxX && minY <= maxY ? { minX, minY, maxX, maxY } : null
}

export const centreOf = ({ minX, minY, maxX, maxY }: Bounds): { x: number; y: number } => ({
  x: (minX + maxX) / 2,
  y: (minY + maxY) / 2,
})

/** The shortest way from one rectangle to another. */
export const gapM = (a: Bounds, b: Bounds): number =>
  Math.hypot(Math.max(0, a.minX - b.maxX, b.minX - a.maxX), Math.max(0, a.minY - b.maxY, b.minY - a.maxY))
