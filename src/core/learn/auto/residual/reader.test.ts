import { expect, test } from 'vitest'
import { mean } from '../../../common/math'
import { createRng, shuffledIndices } from '../../../common/random'
import { takeRows } from '../../../common/arrays'
import { linksBetween, takeLinks } from '../../../world/links'
import { NeighbourFinder } from './neighbours'
import { FieldReader } from './reader'
import { mergePoints, POINT, POINT_WIDTH, writePoint } from './support'

const MAST = { x: -50, y: 50, z: 30 }
const CELLS = 4
const layout = {
  near: 'rx',
  farIsFixed: false,
  byDevice: true,
  originX: 0,
  originY: 0,
  mergeM: 4,
  spacingM: 4,
  tileM: 2,
}
const covariance = {
  ...{ directional: 0.1, directionalM: 20, directionalRad: 0.5, place: 0.1, placeM: 10 },
  ...{ pair: 0.6, pairNearM: 40, pairFarM: 20, state: 0.3, device: 2, nugget: 0.1 },
}

/** Four cells on one mast, each with a wave of its own, and with 4 dB of scatter north of y = 50. */
const waveDb = (x, cell) => 5 * Math.sin(x / 12 + 2 * cell)
function createField() {
  const rng = createRng(1)
  const spots = Array.from({ length: 6000 }, () => ({ x: 100 * rng.uniform(), y: 100 * rng.uniform(), z: 1.5 }))
  const links = linksBetween([MAST], spots)
  const raw = new Float32Array(links.count * POINT_WIDTH)
  spots.forEach(({ x, y }, link) => {
    const at = link * POINT_WIDTH
    writePoint(layout, links, link, raw, at)
    raw[at + POINT.device] = link % CELLS
    raw[at + POINT.plain] = raw[at + POINT.residual] = waveDb(x, link % CELLS) + (y > 50 ? 4 * rng.normal() : 0)
  })
  const { points, scatter } = mergePoints(raw, layout.mergeM)
  const covariances = { residual: covariance, plain: covariance }
  return { layout, points, scatter, covariances, siteCovariances: covariances, orders: {} }
}

const field = createField()
const pixels = Array.from({ length: 900 }, (_, i) => ({
  x: 35 + (i % 30),
  y: i < 450 ? 10 + i / 30 : 60 + i / 30,
  z: 1.5,
}))
const links = linksBetween([MAST], pixels)
const queries = {
  pLos: new Float32Array(900).map((_, i) => (i % 7) / 6),
  device: new Int32Array(900).fill(1),
  site: new Float32Array(900).map((_, i) => (i % 5 === 0 ? -1 : 0)),
}
const read = new FieldReader(field).read(links, queries)

test('a link reads the same in any company, and from stored trees', () => {
  const rows = shuffledIndices(900, createRng(2)).subarray(0, 300)
  const stored = { ...field, orders: new NeighbourFinder(layout, field.points).orders }
  const some = Object.fromEntries(Object.entries(queries).map(([name, values]) => [name, takeRows(values, rows)]))
  const again = new FieldReader(stored).read(takeLinks(links, rows), some)
  for (const name of ['plainDb', 'varianceLeft', 'roughnessDb', 'gapM'])
    expect([...again[name]]).toEqual([...takeRows(read[name], rows)])
})

test('a cell is kriged from its own links, and the field is rough where they scatter', () => {
  const finder = new NeighbourFinder(layout, field.points)
  const own = field.points.findIndex((value, i) => i % POINT_WIDTH === POINT.device && value === 1) - POINT.device
  const found = finder.ids.subarray(0, finder.find(field.points, own, true))
  expect(found.filter((id) => field.points[id * POINT_WIDTH + POINT.device] === 1).length).toBeGreaterThanOrEqual(34)

  const errorsDb = pixels
    .slice(0, 450)
    .flatMap(({ x }, i) => (queries.site[i] < 0 ? [] : Math.abs(read.plainDb[i] - waveDb(x, 1))))
  // The four waves together would be about 3 dB off.
  expect(mean(errorsDb)).toBeLessThan(1)
  const [southDb, northDb] = [0, 450].map((from) =>
    mean(read.roughnessDb.filter((_, i) => i >= from && i < from + 450 && queries.site[i] >= 0)),
  )
  expect(northDb).toBeGreaterThan(2.5 * southDb)
})

test('an unknown device at a site is kriged from all the others', () => {
  const unknown = { ...queries, device: queries.device.map(() => -1) }
  const plainOf = (each) => [...new FieldReader(each).read(links, unknown).plainDb]
  expect(plainOf(field)).toEqual(plainOf({ ...field, siteCovariances: field.covariances }))
})
