import { describe, expect, it } from 'vitest'
import { train } from '../../../tests/fitting'
import { CELLS, msiText, phoneLog, readings, trueDbm } from '../../../tests/network'
import { load } from '../../../tests/survey-files'
import { inlineContext } from '../common/context'
import { readMsi } from '../radio/msi'
import { MOVED } from '../radio/sites'
import { addPatterns, editSites } from '../survey/sites/edit'
import { linksBetween } from '../world/links'
import { evaluate } from './evaluate'
import { createPredictor } from './predictor'
import { modelSchema } from './schema'

const fitted = (survey, method = 'auto') => train(survey, { method, cellM: 40 })
const ask = (model, site, spots, name = site.name) =>
  createPredictor(model)({
    ...linksBetween([site], spots),
    txIds: { names: [name], index: new Int32Array(spots.length) },
  })
const rmse = (values, truths) =>
  Math.sqrt(truths.reduce((sum, truth, i) => sum + (values[i] - truth) ** 2, 0) / truths.length)

describe('a model of sites with their own radios', async () => {
  const { survey: bare } = await load(phoneLog(readings({ spots: 60 })), { txPowerDbm: null })
  const sectors = CELLS.slice(0, 3)
  const planned = { name: 'New', x: 400, y: 100, z: 25 }
  const edits = [
    ...CELLS.map(({ name, x, y, azimuthDeg }) => ({
      name,
      x,
      y,
      azimuthDeg,
      powerDbm: azimuthDeg === null ? 27 : 10,
      frequencyGhz: 1.8,
    })),
    { ...planned, powerDbm: 20, frequencyGhz: 1.8 },
    { ...planned, name: 'Low', powerDbm: 23, frequencyGhz: 0.9 },
  ]
  const flat = { ...readMsi(msiText(), 'panel'), verticalDb: Array(360).fill(0) }
  const pattern = { ...flat, horizontalDb: flat.horizontalDb.map((db) => Math.min(20, db)) }
  const survey = addPatterns(
    editSites(bare, edits),
    [pattern],
    sectors.map(({ name }) => name),
  )
  const model = await fitted(survey, 'conventional')
  const spots = readings({ spots: 100, seed: 9, cells: [CELLS[0]] }).map(({ at }) => at)

  it('refuses cells with no position', async () => {
    await expect(fitted(bare)).rejects.toThrow(/no transmitter position for 4 cells.*--locate-sites/)
  })

  it('has the pattern and the power in the RSRP, and neither in the gain', () => {
    const { rsrpDbm, gainDb } = ask(model, sectors[1], spots)
    expect(
      rmse(
        rsrpDbm,
        spots.map((spot) => trueDbm(sectors[1], spot)),
      ),
    ).toBeLessThan(2.5)
    expect(
      rmse(
        gainDb,
        spots.map((spot) => trueDbm({ ...sectors[1], azimuthDeg: null }, spot) - 27),
      ),
    ).toBeLessThan(2.5)
    expect(modelSchema.parse(model).network).toEqual(model.network)
    expect(model.warnings.join()).not.toMatch(/No transmit power/)
  })

  it('gives a planned site its power and its frequency, and a moved site its own radio', () => {
    const [high, low] = ['New', 'Low'].map((name) => ask(model, planned, spots, name))
    expect(low.gainDb[0] - high.gainDb[0]).toBeCloseTo(6.02, 2)
    expect(low.rsrpDbm[0] - high.rsrpDbm[0]).toBeCloseTo(9.02, 2)
    const ahead = ask(model, planned, [{ x: 400, y: 300, z: 1.5 }], `1-1${MOVED}`)
    expect(ahead.rsrpDbm[0] - ahead.gainDb[0]).toBeCloseTo(27, 2)
  })

  it('scores gain and RSRP alike, for itself and for kNN', async () => {
    const scores = await evaluate(model, survey, inlineContext, survey)
    expect(scores.rmseDb).toBeLessThan(3.5)
    for (const { rsrpRmseDb, rmseDb } of [scores, scores.knn]) expect(rsrpRmseDb).toBeCloseTo(rmseDb, 3)
  })
})

it('a drone’s readings of a mast give the power at each altitude', async () => {
  const [cell] = CELLS
  const rows = readings({ spots: 500, cells: [cell], altitudesM: [20, 120] })
  const model = await fitted(
    editSites((await load(phoneLog(rows))).survey, [{ name: cell.name, x: cell.x, y: cell.y, azimuthDeg: 0 }]),
  )
  for (const z of [30, 110]) {
    const spots = readings({ spots: 100, seed: 9, cells: [cell] }).map(({ at }) => ({ ...at, z }))
    expect(
      rmse(
        ask(model, cell, spots).rsrpDbm,
        spots.map((spot) => trueDbm(cell, spot)),
      ),
    ).toBeLessThan(3)
  }
})
