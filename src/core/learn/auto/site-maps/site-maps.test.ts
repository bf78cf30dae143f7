import { CholeskyDecomposition, Matrix } from 'ml-matrix'
import { expect, test } from 'vitest'
import { train } from '../../../../../tests/fitting'
import { surveyOfGains } from '../../../../../tests/planted'
import { inlineContext } from '../../../common/context'
import { mean } from '../../../common/math'
import { createRng } from '../../../common/random'
import { createPredictor } from '../../../model/predictor'
import { linksBetween, rangeM } from '../../../world/links'
import { logRangeDb, PATCH_WIDTH, writePatch } from './covariance'
import { createMapReader, fitSiteMap } from './site-map'
import { sitePatchesKernel } from './stage'
import { mapUnderCeilings } from './under-ceilings'

const covariance = {
  ...{ shared: 30, sharedM: 80, cell: 8, handset: 12, ownM: 50 },
  ...{ directional: 20, directionalM: 900, directionalRad: 0.4, nugget: 1, fading: 9, overhead: 3 },
}

function plainCovariance(a, b) {
  const [gapM, turn] = [0, 3].map((at) => Math.hypot(...[0, 1, 2].map((axis) => a[at + axis] - b[at + axis])))
  const common = 30 / (1 + gapM / 80) ** 2 + 20 / (1 + gapM / 900 + turn / 0.4) ** 2
  if (a[6] !== b[6]) return common
  const same = a[7] === b[7] ? 1 : 0
  return common + (8 + 12 * same) / (1 + gapM / 50) ** 2 + 58 * (0.3 + 0.05 * same)
}

test.each([1, 4, 7, 38])('a map of %i patches is the plain solve of universal kriging', (count) => {
  const rng = createRng(count)
  const draw = () => {
    const patch = new Float32Array(PATCH_WIDTH)
    writePatch(patch, 0, [150 * rng.normal(), 150 * rng.normal(), -20], rng.index(2), rng.index(3) - 1)
    return patch
  }
  const rows = Array.from({ length: count }, draw)
  const gainDb = Float32Array.from(rows, () => -100 + 9 * rng.normal())
  const links = Float32Array.from(rows, () => 1 + rng.index(9))
  const site = { patches: Float32Array.from(rows.flatMap((row) => [...row])), gainDb, links }
  const map = fitSiteMap({ covariance, site })

  const pivotDb = mean(rows.map((row) => logRangeDb(covariance, row, 0)))
  const beyondDb = (row) => logRangeDb(covariance, row, 0) - pivotDb
  const priorDb = (row) => mean(gainDb) - 2.5 * beyondDb(row)
  const between = (a, b) => plainCovariance(a, b) + 900 + beyondDb(a) * beyondDb(b)
  const system = rows.map((a, i) => rows.map((b, j) => between(a, b) + (i === j ? 1 + 9 / links[i] : 0)))
  const departures = Matrix.columnVector(rows.map((row, i) => gainDb[i] - priorDb(row)))
  const weights = new CholeskyDecomposition(system).solve(departures).to1DArray()
  const read = createMapReader(covariance)
  for (const query of Array.from({ length: 10 }, draw)) {
    const expectedDb = rows.reduce((sum, row, i) => sum + weights[i] * between(query, row), priorDb(query))
    expect(read(map, query)).toBeCloseTo(expectedDb, 2)
  }
})

test('a site has no more patches than it may, however many ids its links have', async () => {
  const rng = createRng(1)
  const task = {
    offsetsM: new Float64Array(3 * 500).map(() => 100 * rng.normal()),
    cells: new Int32Array(500).map((_, link) => link),
    handsets: new Int32Array(500).fill(-1),
    gainDb: new Float32Array(500).fill(-100),
    most: 40,
  }
  const [{ gainDb }] = await inlineContext.map(sitePatchesKernel, [task])
  expect(gainDb).toHaveLength(40)
})

test('a site’s map tells two handsets apart, gives their mean to a map, and counts for nothing at a new position', async () => {
  const rng = createRng(3)
  const scatter = (count) =>
    Array.from({ length: count }, () => ({ x: 600 * rng.uniform() - 300, y: 600 * rng.uniform() - 300, z: 1.5 }))
  const on = (links, handsetOf) => ({
    ...links,
    rxIds: { names: ['a', 'b'], index: new Int32Array(links.count).map((_, link) => handsetOf(link)) },
  })
  const gainsOf = (links) =>
    new Float32Array(links.count).map((_, link) => {
      const [x, y] = links.rx.subarray(3 * link)
      const ownDb = [3, -3][links.rxIds?.index[link]] ?? 0
      return -40 - 35 * Math.log10(rangeM(links, link)) + 5 * Math.sin(x / 70) + ownDb * Math.sin(y / 60)
    })
  const mast = { x: 0, y: 0, z: 25 }
  const links = on(linksBetween([mast], scatter(1200)), (link) => link % 2)
  const measuredDb = gainsOf(links).map((db) => db + 2 * rng.normal())
  const model = await train({ ...surveyOfGains(links, measuredDb), rxIds: links.rxIds })
  expect(model.choices).toContainEqual({ label: 'Site maps', value: 'on' })

  const pixels = linksBetween([mast], scatter(300))
  for (const asked of [on(pixels, () => 0), on(pixels, () => 1), pixels]) {
    const trueDb = gainsOf(asked)
    const errorsDb = createPredictor(model)(asked).gainDb.map((db, link) => Math.abs(db - trueDb[link]))
    // One map for both handsets would be 1.9 dB off each.
    expect(mean(errorsDb)).toBeLessThan(1.5)
  }

  const elsewhere = linksBetween([{ x: 200, y: 0, z: 25 }], scatter(20))
  const { gainDb } = createPredictor(model)(elsewhere)
  const trusting = { ...model, calibration: { ...model.calibration, siteMapWeight: 1 } }
  expect(gainDb.every(Number.isFinite)).toBe(true)
  expect(createPredictor(trusting)(elsewhere).gainDb).toEqual(gainDb)
})

test('a map under a ceiling has the mean of the prior’s draws that keep under it', () => {
  // One is held at 0, one has a ceiling that binds, and one a ceiling far above it. All are at one range.
  const patches = new Float32Array(3 * PATCH_WIDTH)
  const at = (i) => patches.subarray(i * PATCH_WIDTH)
  for (const [i, rad] of [0, 1, 1.4].entries())
    writePatch(at(i), 0, [90 * Math.sin(rad), 90 * Math.cos(rad), -20], 0, 0)
  const map = mapUnderCeilings({
    covariance,
    patches,
    ceilingsDb: Float32Array.of(NaN, -8, 500),
    slackDb: 3,
    scales: [1],
  })

  const prior = new Matrix([0, 1, 2].map((i) => [0, 1, 2].map((j) => plainCovariance(at(i), at(j)))))
  const factor = new CholeskyDecomposition(prior).lowerTriangularMatrix.to2DArray()
  const rng = createRng(1)
  const kept = []
  while (kept.length < 4000) {
    const scores = [rng.normal(), rng.normal(), rng.normal()]
    const drawDb = factor.map((row) => row.reduce((sum, value, k) => sum + value * scores[k], 0))
    if (rng.uniform() < Math.exp(-0.5 * drawDb[0] ** 2) && drawDb[1] + 3 * rng.normal() < -8) kept.push(drawDb)
  }
  const read = createMapReader(covariance)
  expect(read(map, at(1))).toBeLessThan(-10)
  for (const i of [0, 1, 2]) expect(Math.abs(read(map, at(i)) - mean(kept.map((each) => each[i])))).toBeLessThan(0.4)
})
