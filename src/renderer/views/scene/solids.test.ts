import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { footprintContains, ringAreaOf } from '../../../core/world/buildings-shape'
import { blockPrisms } from './block-prisms'
import { blocksOf } from './blocks'
import { drawable } from './obstacles'
import { outlinesOf } from './outlines'
import { sliceTrack } from './slice-track'
import { buildingPrisms, PLAIN_COLOUR, prismsMesh } from './solids'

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

function prismsOf(cells: typeof grid, heightM: Float32Array, cut = null) {
  return blockPrisms(cells, blocksOf({ grid: cells, heightM, heightSdM: heightM }, stage), cut)
}

describe('solids', () => {
  it.each([0, 12, 30, 45, 71])('draws a box turned by %d° as one solid with its own four corners', (deg) => {
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f((deg * Math.PI) / 180))
    const corners = [
      [-18, -11],
      [18, -11],
      [18, 11],
      [-18, 11],
    ].map(([u, v]) => [40 + u * cos - v * sin, 40 + u * sin + v * cos])
    // As a fit gives it: a cell's height is the roof's, a little uneven, times the share of it that is built on.
    const heightM = Float32Array.from({ length: 1600 }, (_, cell) => {
      const samples = Array.from({ length: 16 }, (_, i) => [
        (cell % 40) + ((i % 4) + 0.5) / 4,
        Math.floor(cell / 40) + ((i >> 2) + 0.5) / 4,
      ])
      return (
        ((20 + (cell % 3) / 2) * samples.filter(([x, y]) => footprintContains([corners.flat()], 2 * x, 2 * y)).length) /
        16
      )
    })
    const prisms = prismsOf({ ...grid, columns: 40, rows: 40 }, heightM)
    expect(prisms).toHaveLength(1)
    const [
      {
        rings: [ring],
        roofZ,
      },
    ] = prisms
    expect(Math.abs(roofZ - 20.5)).toBeLessThan(0.6)
    expect(ring).toHaveLength(8)
    for (const [x, y] of corners) {
      expect(Math.min(...[0, 2, 4, 6].map((i) => Math.hypot(ring[i] - minX - x, ring[i + 1] - minY - y)))).toBeLessThan(
        grid.cellM,
      )
    }
  })

  it('keeps a thin tower on a low block, and a lone cell', () => {
    const heightM = Float32Array.of(8, 8, 0, 0, 8, 8, 0, 6, 8, 40, 0, 0)
    expect(prismsOf(grid, heightM).map(({ roofZ }) => roofZ)).toEqual([6, 8, 40])
  })

  it('outlines any cells with about their own area', () => {
    fc.assert(
      fc.property(fc.uniqueArray(fc.nat(99), { minLength: 1, maxLength: 100, size: 'max' }), (cells) => {
        const areas = outlinesOf(new Set(cells), 10).flatMap((rings) =>
          rings.map((ring, i) => (i ? -1 : 1) * ringAreaOf(ring)),
        )
        const [net, gross] = [areas, areas.map(Math.abs)].map((each) => each.reduce((sum, area) => sum + area))
        expect(Math.abs(net - cells.length)).toBeLessThan(0.18 * gross)
      }),
    )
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
      { rings: [placed[0].map((value) => value + 500)], heightM: 20 },
    ]
    expect(volumeOf(prismsMesh(stage, buildingPrisms(stage, stage.bounds, buildings), () => PLAIN_COLOUR))).toBeCloseTo(
      96 * 20,
      2,
    )
  })
})

describe('obstacles', () => {
  const heightM = Float32Array.of(9, NaN, 1, 9, 0, 0, 0, 0, 30, 30, 30, 30)

  it('never stands a solid on unknown ground, and cuts away what would hide a slice', () => {
    const volume = (cut) => volumeOf(prismsMesh(stage, prismsOf(grid, heightM, cut), () => PLAIN_COLOUR))
    expect(volume(null)).toBeCloseTo(4 * (2 * 9 + 4 * 30), 2)
    expect(volume({ axis: 'x', atM: minX + 3 })).toBeCloseTo(4 * (9 + 1.46 * 30), 2)
    expect(volume({ axis: 'y', atM: minY + 5 })).toBeCloseTo(4 * 4 * 0.46 * 30, 2)
    expect(volume({ axis: 'z', atM: 10 })).toBeCloseTo(4 * (2 * 9 + 4 * 9.6), 2)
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
