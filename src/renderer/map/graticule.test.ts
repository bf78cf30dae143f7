import { transform } from 'ol/proj'
import { describe, expect, it } from 'vitest'
import type { Frame } from '../../core/world/types'
import { transformOf } from './coordinates'
import { gridLines } from './graticule'
import { projectionOf } from './projection'

const SHEET = { x: 130, y: -70, width: 800, height: 500 }
const onEarth = (latDeg: number, lonDeg: number): Frame => ({ kind: 'geographic', origin: { latDeg, lonDeg } })
const TOKYO: Frame = {
  ...{ kind: 'projected', origin: { latDeg: 35.68, lonDeg: 139.77 }, crs: 'EPSG:32654' },
  definition: '+proj=utm +zone=54 +datum=WGS84 +units=m +no_defs',
}

describe('the coordinate grid', () => {
  it.each<[string, Frame]>([
    ['local metres', { kind: 'local' }],
    ['the south-west', onEarth(-33.45, -70.66)],
    ['the antimeridian', onEarth(-16.8, 179.998)],
    ['UTM', TOKYO],
  ])('labels each line with the coordinate where it meets the edge, in %s', (_, frame) => {
    for (const metresPerPx of [0.02, 0.7, 13, 400]) {
      const ticks = gridLines(frame, { ...SHEET, metresPerPx }).flatMap(({ label, tick }) =>
        tick ? { label, ...tick } : [],
      )
      for (const side of ['top', 'left']) expect(ticks.filter(({ edge }) => edge === side).length).toBeGreaterThan(1)
      for (const { label, edge, atPx } of ticks) {
        const sign = /−|° [SW]/.test(label) ? -1 : 1
        const value = sign * Number(label.replace(/[^\d.]/g, ''))
        const [right, down] = edge === 'top' ? [atPx, 0] : [0, atPx]
        const spot = { x: SHEET.x + (right - 400) * metresPerPx, y: SHEET.y + (250 - down) * metresPerPx }
        const own = transformOf(frame).toOwn(spot.x, spot.y)
        own[Number((edge === 'top') === (frame.kind === 'geographic'))] = value
        const { x, y } = transformOf(frame).fromOwn(own[0], own[1])
        expect(Math.hypot(x - spot.x, y - spot.y) / metresPerPx, label).toBeLessThan(0.5)
      }
    }
  })

  it('ends over a pole and off the Earth', () => {
    for (const view of [{ metresPerPx: 2000 }, { metresPerPx: 5, x: 9e7 }, { metresPerPx: 5, x: 0, y: 1117 }])
      expect(gridLines(onEarth(89.99, 0), { ...SHEET, ...view }).length).toBeLessThan(400)
  })
})

it('takes the survey’s plane to Web Mercator and back', () => {
  const plane = projectionOf(onEarth(45, 90))
  // At 45°, Mercator's y is R·asinh(1), and WGS 84 has 78,846.8 m to a degree of longitude.
  const [x, y] = transform([100, 0], plane, 'EPSG:3857')
  expect(x).toBeCloseTo((6378137 * Math.PI * (90 + 100 / 78846.8)) / 180, 2)
  expect(y).toBeCloseTo(6378137 * Math.asinh(1), 2)
  expect(transform([x, y], 'EPSG:3857', plane)).toEqual([expect.closeTo(100, 4), expect.closeTo(0, 4)])
})
