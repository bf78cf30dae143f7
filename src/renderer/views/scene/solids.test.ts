import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { drawable, standingHeights } from './obstacles'
import { sliceTrack } from './slice-track'
import { buildingsMesh, columnsMesh, PLAIN_COLOUR } from './solids'

// UTM-sized coordinates, which Float32 would round to half metres.
const [minX, minY] = [500_000.25, 5_000_000.25]
const stage = { bounds: { minX, minY, maxX: minX + 100, maxY: minY + 100 }, topM: 40 }
const grid = { minX, minY, cellM: 2, columns: 4, rows: 3 }

/** By the divergence theorem, about a point on the ground. It is right only if the skin is closed and faces out. */
function volumeOf({ positions, indices }) {
  let volume = 0
  for (let i = 0; i < indices.length; i += 3) {
    const [a, b, c] = [0, 1, 2].map((k) =>
      [0, 1, 2].map((axis) => positions[3 * indices[i + k] + axis] + [7, 3, 0][axis]),
    )
    volume +=
      a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) + a[2] * (b[0] * c[1] - b[1] * c[0])
  }
  return volume / 6
}

describe('solids', () => {
  it('encloses exactly the columns', () => {
    fc.assert(
      fc.property(fc.array(fc.constantFrom(0, 5, 5, 12), { minLength: 12, maxLength: 12 }), (heightsM) => {
        const mesh = columnsMesh(stage, grid, Float32Array.from(heightsM), () => PLAIN_COLOUR)
        expect(volumeOf(mesh)).toBeCloseTo(4 * heightsM.reduce((sum, each) => sum + each), 3)
      }),
    )
  })

  it('merges a flat block into four walls and a roof strip per row', () => {
    expect(columnsMesh(stage, grid, new Float32Array(12).fill(9), () => PLAIN_COLOUR).indices).toHaveLength(6 * (4 + 3))
  })

  it.each([
    [
      [0, 0, 10, 0, 10, 10, 0, 10],
      [2, 2, 4, 2, 4, 4, 2, 4],
    ],
    [
      [0, 10, 10, 10, 10, 0, 0, 0],
      [2, 4, 4, 4, 4, 2, 2, 2],
    ],
  ])('encloses a building less its courtyard, whichever way its rings wind', (...rings) => {
    const placed = rings.map((ring) => ring.map((value, i) => value + (i % 2 ? minY : minX)))
    const buildings = [
      { rings: placed, heightM: 20 },
      { rings: placed, heightM: null },
    ]
    expect(volumeOf(buildingsMesh(stage, buildings, () => PLAIN_COLOUR))).toBeCloseTo(96 * 20, 2)
  })
})

describe('obstacles', () => {
  const heightM = Float32Array.of(9, NaN, 1, 9, 0, 0, 0, 0, 30, 30, 30, 30)

  it('never stands a column on unknown ground, and cuts away what would hide a slice', () => {
    expect([...standingHeights({ grid, heightM }, null).slice(0, 4)]).toEqual([9, 0, 0, 9])
    expect([...standingHeights({ grid, heightM }, { axis: 'x', atM: minX + 3 }).slice(8)]).toEqual([30, 0, 0, 0])
    expect(Math.max(...standingHeights({ grid, heightM }, { axis: 'z', atM: 10 }))).toBeLessThan(10)
  })

  it('starts a slice through the most built-up row', () => {
    const track = sliceTrack({ grid, heightM }, 'y')
    expect(track.planeAt(track.first)).toEqual({ axis: 'y', atM: minY + 5 })
  })

  it('merges a fine grid by the mean of its known cells', () => {
    const fine = Float32Array.from({ length: 160_000 }, (_, cell) => [10, NaN, NaN, NaN][cell % 400] ?? 4)
    const coarse = drawable({ grid: { ...grid, columns: 400, rows: 400 }, heightM: fine, heightSdM: fine })
    expect(coarse.grid).toMatchObject({ cellM: 4, columns: 200, rows: 200 })
    expect([...coarse.heightM.slice(200, 203)]).toEqual([10, NaN, 4])
  })
})
