import { describe, expect, test } from 'vitest'
import { train } from '../../../../../tests/fitting'
import { surveyOfGains } from '../../../../../tests/planted'
import { inlineContext } from '../../../common/context'
import { mean } from '../../../common/math'
import { createRng } from '../../../common/random'
import { evaluate } from '../../../model/evaluate'
import { createPredictor } from '../../../model/predictor'
import { modelSchema } from '../../../model/schema'
import { footprintContains } from '../../../world/buildings-shape'
import { cellAt } from '../../../world/grid'
import { linksBetween, rangeM } from '../../../world/links'

const rng = createRng(7)
const square = (x, y, heightM) => ({ rings: [[x, y, x + 22, y, x + 22, y + 22, x, y + 22]], heightM })
const TOWN = Array.from({ length: 100 }, (_, i) =>
  square(40 * (i % 10) + 9, 40 * Math.floor(i / 10) + 9, 4 + 26 * rng.uniform()),
)
const isIn = (x, y, z) => {
  const building = TOWN[Math.floor(x / 40) + 10 * Math.floor(y / 40)]
  return building.heightM > z && footprintContains(building.rings, x, y)
}
const streetPoints = (count) =>
  Array.from({ length: 3 * count }, () => ({ x: 399 * rng.uniform(), y: 399 * rng.uniform(), z: 1.5 }))
    .filter(({ x, y }) => !isIn(x, y, 0))
    .slice(0, count)

/** A world unlike the draft's: loss grows smoothly with the length under roofs, so the links show one class. */
function measure(sites, ues, { names = null, levelsDb = [], dbPerM = 0.2 } = {}) {
  const links = linksBetween(sites, ues)
  const powerDbm = new Float32Array(links.count).map((_, link) => {
    const at = (axis, t) => links.rx[3 * link + axis] + t * (links.tx[3 * link + axis] - links.rx[3 * link + axis])
    const under = mean(Array.from({ length: 100 }, (_, i) => +isIn(...[0, 1, 2].map((axis) => at(axis, i / 100)))))
    const range = rangeM(links, link)
    return (
      -45 -
      30 * Math.log10(range) -
      dbPerM * under * range +
      (levelsDb[Math.floor(link / ues.length)] ?? 0) +
      2 * rng.normal()
    )
  })
  const txIds = names && { names, index: new Int32Array(links.count).map((_, link) => link / ues.length) }
  return surveyOfGains({ ...links, txIds }, powerDbm)
}

const SITES = [
  { x: 80, y: 120, z: 35 },
  { x: 320, y: 80, z: 45 },
  { x: 200, y: 320, z: 32 },
  { x: 40, y: 360, z: 50 },
]
const NEW_SITE = [{ x: 280, y: 240, z: 38 }]
const score = (model, survey) => evaluate(model, survey, inlineContext)

describe('four masts over a town, each with a calibration of its own', async () => {
  const masts = { names: ['a', 'b', 'c', 'd'], levelsDb: [2, -2, 1, -1] }
  const survey = measure(SITES, streetPoints(300), masts)
  const [atSites, fromNew] = [measure(SITES, streetPoints(150), masts), measure(NEW_SITE, streetPoints(600))]
  const [model, bare] = [await train(survey, { buildings: TOWN }), await train(survey)]

  test('learn a loss from the buildings that carries over to a new site', async () => {
    const [withTown, without] = [await score(model, fromNew), await score(bare, fromNew)]
    expect(withTown.rmseDb).toBeLessThan(3)
    expect(withTown.rmseDb).toBeLessThan(0.8 * without.rmseDb)
    expect(Math.abs(withTown.meanErrorDb)).toBeLessThan(1)
    expect(model.heights.heightM[cellAt(model.heights.grid, 220, 220)]).toBeCloseTo(TOWN[55].heightM, -0.5)
    expect(modelSchema.parse(model)).toEqual(model)
  })

  test('report two figures, and are surer at their own sites', async () => {
    const { rmseDb, newSite } = model.validation
    const tested = await score(model, atSites)
    expect(Math.abs(rmseDb - tested.rmseDb)).toBeLessThan(0.4)
    expect(Math.abs(tested.coverage90 - 0.9)).toBeLessThan(0.05)
    expect(newSite.rmseDb).toBeGreaterThan(rmseDb)
    const sdDb = (links) => mean(createPredictor(model)(links).gainSdDb)
    expect(sdDb(fromNew)).toBeGreaterThan(sdDb(atSites))
  })

  test('do as well without their names', async () => {
    const unnamed = await train({ ...survey, txIds: null }, { buildings: TOWN })
    const [named, other] = [await score(model, atSites), await score(unnamed, { ...atSites, txIds: null })]
    expect(Math.abs(named.rmseDb - other.rmseDb)).toBeLessThan(0.2)
  })
})

test('buildings that explain nothing, or stand elsewhere, are said to be unused', async () => {
  const survey = measure(SITES.slice(0, 1), streetPoints(500), { dbPerM: 0 })
  expect((await train(survey, { buildings: TOWN })).warnings.join()).toContain(
    'no better with the loss from the buildings',
  )
  expect((await train(survey, { buildings: [square(9000, 9000, 20)] })).warnings.join()).toContain(
    'None of the given buildings is near',
  )
})
