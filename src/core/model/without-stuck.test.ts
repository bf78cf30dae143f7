import { describe, expect, test } from 'vitest'
import { train } from '../../../tests/fitting'
import { table, trueDbm } from '../../../tests/network'
import { load } from '../../../tests/survey-files'
import { createRng } from '../common/random'
import { linksBetween } from '../world/links'
import { createPredictor } from './predictor'
import { modelSchema } from './schema'

const MASTS = [
  { name: 'dead', x: 300, y: 300 },
  { name: 'west', x: 100, y: 250 },
  { name: 'north', x: 350, y: 500 },
  { name: 'east', x: 520, y: 200 },
].map((mast) => ({ ...mast, z: 25, azimuthDeg: null }))
const SPOTS = 150

const rng = createRng(3)
const rows = Array.from({ length: SPOTS }).flatMap(() => {
  const at = { x: 600 * rng.uniform(), y: 600 * rng.uniform(), z: 1.5 }
  return MASTS.map(({ name, ...mast }) => {
    const dbm = name === 'dead' ? -45 + 0.5 * rng.normal() : trueDbm(mast, at) + 3 * rng.normal()
    return [at.x, at.y, at.z, mast.x, mast.y, mast.z, name, dbm]
  })
})
const surveyOf = async (kept) => (await load(table('tx_x,tx_y,tx_z,rx_x,rx_y,rx_z,rx_id,rsrp_dbm', kept))).survey
const isDead = (link) => rows[link][6] === 'dead'
const survey = await surveyOf(rows)

const near = (mast, name) => ({
  ...linksBetween(
    [40, 250].map((awayM) => ({ x: mast.x, y: mast.y + awayM, z: 1.5 })),
    [mast],
  ),
  rxIds: name ? { names: [name], index: new Int32Array(2) } : null,
})

describe('a receiver that reads the same at any range', async () => {
  const model = modelSchema.parse(await train(survey))
  const predict = createPredictor(model)

  test('changes nothing that the model says of the others, or of a new one', async () => {
    const without = await train(await surveyOf(rows.filter((_, link) => !isDead(link))))
    for (const links of [near(MASTS[1], 'west'), near({ x: 200, y: 100, z: 25 })])
      expect(predict(links)).toEqual(createPredictor(without)(links))
    expect(model.validation.rmseDb).toBe(without.validation.rmseDb)
  })

  test('is named in a warning, keeps its links, and is predicted to go on as it is', () => {
    expect(model.warnings.join()).toMatch(/dead.* reads about -45 dBm at any range\. It is left out of the fit/)
    expect(model.network.sites.map(({ links }) => links)).toEqual(MASTS.map(() => SPOTS))
    const { rsrpDbm, gainSdDb } = predict(near(MASTS[0], 'dead'))
    for (const dbm of rsrpDbm) expect(dbm).toBeCloseTo(-45, 0)
    for (const sdDb of gainSdDb) expect(sdDb).toBeCloseTo(0.5, 0)
  })

  test('leaves each label and held-out link at its own row of the survey', () => {
    const { gainDb } = model.labels
    const { link, predictedDb } = model.validation.heldOut
    rows.forEach((row, i) => expect(gainDb[i]).toBeCloseTo(row[7] - survey.radio.txPowerDbm, 3))
    expect(link.some(isDead)).toBe(false)
    const squares = Array.from(link, (row, i) => (predictedDb[i] - gainDb[row]) ** 2)
    expect(Math.sqrt(squares.reduce((a, b) => a + b) / link.length)).toBeCloseTo(model.validation.rmseDb, 3)
  })

  test('stays in a fit by the paper’s method, and in one that has no other receiver', async () => {
    const models = [
      await train(survey, { method: 'paper' }),
      await train(await surveyOf(rows.filter((_, i) => isDead(i)))),
    ]
    for (const { warnings } of models) expect(warnings.join()).toContain('It is left out of best-server maps')
  })
})
