import { expect, it } from 'vitest'
import { polygonsOn } from './move-polygons'

const bounds = { minX: -200, minY: -200, maxX: 200, maxY: 200 }
const groundAt = (latDeg, lonDeg = 9) => ({ frame: { kind: 'geographic', origin: { latDeg, lonDeg } }, bounds })
const local = { frame: { kind: 'local' }, bounds }
const zones = [{ rings: [[0, 0, 50, 0, 50, 30]] }]

it('keeps a zone at its place on Earth', () => {
  // A thousandth of a degree of latitude is 111.2 m there.
  const moved = [0, -111.2, 50, -111.2, 50, -81.2].map((valueM) => expect.closeTo(valueM, 1))
  expect(polygonsOn(groundAt(47.001), groundAt(47), zones)).toEqual([{ rings: [moved] }])
  expect(polygonsOn(local, local, zones)).toEqual(zones)
})

it('brings nothing from another place', () => {
  for (const other of [groundAt(47.01), groundAt(-47, -171), local])
    expect(polygonsOn(groundAt(47), other, zones)).toEqual([])
})
