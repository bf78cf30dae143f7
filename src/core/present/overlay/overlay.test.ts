import { describe, expect, it } from 'vitest'
import { createRng } from '../../common/random'
import { hillshade } from './hillshade'
import { smoothOutline } from './outline'
import { sectorAzimuths } from './sites'
import { spreadOut } from './spread'

const grid = { minX: -100, minY: 400, cellM: 5, columns: 40, rows: 30 }
const overGrid = (valueAt: (x: number, y: number) => number) =>
  Float32Array.from({ length: 40 * 30 }, (_, cell) =>
    valueAt(-100 + 5 * ((cell % 40) + 0.5), 400 + 5 * (Math.floor(cell / 40) + 0.5)),
  )
const pointsOf = (ring: number[]) => Array.from({ length: ring.length / 2 }, (_, i) => ring.slice(2 * i, 2 * i + 2))

describe('the outline of unknown ground', () => {
  it('follows a ring of cells to within two fifths of a cell', () => {
    const radiusAt = (x: number, y: number) => Math.hypot(x - 11, y - 473)
    const rings = smoothOutline(
      grid,
      overGrid((x, y) => Number(radiusAt(x, y) > 30 && radiusAt(x, y) < 60)),
    )
    expect(rings).toHaveLength(2)
    rings.forEach((ring, index) => {
      for (const [x, y] of pointsOf(ring)) expect(Math.abs(radiusAt(x, y) - [60, 30][index])).toBeLessThan(2)
    })
  })

  it('draws no edge along the border of the grid, and keeps a straight one where it is', () => {
    const [ring] = smoothOutline(
      grid,
      overGrid((x) => Number(x > 20)),
    )
    const inside = pointsOf(ring).filter(([x, y]) => x >= -100 && x <= 100 && y >= 400 && y <= 550)
    expect(inside).toHaveLength(30)
    for (const [x] of inside) expect(x).toBeCloseTo(20)
  })

  it('loses a speck of one cell, and keeps one of three by three', () => {
    const speck = (halfM: number) =>
      overGrid((x, y) => Number(Math.max(Math.abs(x - 2.5), Math.abs(y - 452.5)) < halfM))
    expect(smoothOutline(grid, speck(2.5))).toHaveLength(0)
    expect(smoothOutline(grid, speck(7.5))).toHaveLength(1)
  })
})

describe('hill shading', () => {
  const shadeOf = (east: number, north: number) =>
    hillshade({ grid, heightM: overGrid((x, y) => east * x + north * y) })

  it('is the cosine between the sun and a plane, up to its borders', () => {
    const facingSun = shadeOf(Math.SQRT1_2, -Math.SQRT1_2)
    const grazed = shadeOf(-Math.SQRT1_2, Math.SQRT1_2)
    for (const light of facingSun) expect(light + Math.SQRT1_2).toBeCloseTo(1, 4)
    for (const light of grazed) expect(light + Math.SQRT1_2).toBeCloseTo(0, 4)
    expect(new Set(shadeOf(0, 0))).toEqual(new Set([0]))
  })

  it('steepens gentle ground, but no more than eight times', () => {
    expect(shadeOf(0.1, 0)[99]).toBeCloseTo(shadeOf(0.3, 0)[99], 4)
    expect(shadeOf(0.01, 0)[99]).toBeCloseTo((Math.SQRT1_2 + 0.04) / Math.hypot(1, 0.08) - Math.SQRT1_2, 4)
  })
})

describe('markers that would hide each other', () => {
  const disc = (x: number, y: number, azimuthDeg: number | null = null) => ({
    x,
    y,
    radius: 11,
    azimuthDeg,
    isPinned: false,
  })

  it('end up apart, and a lone one stays on its place', () => {
    const rng = createRng(3)
    for (let trial = 0; trial < 20; trial++) {
      const discs = [disc(900, 900), ...Array.from({ length: 32 }, () => disc(60 * rng.uniform(), 60 * rng.uniform()))]
      const shown = spreadOut(discs).map(({ x, y }, i) => ({ x: discs[i].x + x, y: discs[i].y + y }))
      expect(shown[0]).toEqual({ x: 900, y: 900 })
      const gaps = shown.flatMap((a, i) => shown.slice(0, i).map((b) => Math.hypot(a.x - b.x, a.y - b.y)))
      expect(Math.min(...gaps)).toBeGreaterThan(21.99)
    }
  })

  it('stand around their mast the way that they face, or else evenly', () => {
    const [east, south] = spreadOut([disc(0, 0, 90), disc(0, 0, 180)])
    expect([east.x, east.y, south.x, south.y].map((px) => Math.round(px))).toEqual([16, 0, 0, -16])
    const sites = [disc(0, 0), disc(1, 0), disc(0, 1), disc(50, 0), disc(0, 0, 77)]
    expect(sectorAzimuths(sites)).toEqual([0, 120, 240, null, 77])
  })
})
