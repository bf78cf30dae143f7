import { describe, expect, test } from 'vitest'
import { train, TWO_BLOCKS } from '../../../tests/fitting'
import { inlineContext } from '../common/context'
import { mean } from '../common/math'
import { errorStats, losScores } from '../learn/validate/score'
import { coverageProbability } from '../plan/maps/coverage'
import { PRESETS } from '../simulate/scenario'
import { simulate } from '../simulate/simulate'
import { evaluate } from './evaluate'
import { createPredictor } from './predictor'
import { modelSchema } from './schema'

const FLOOR_DBM = -85
const settings = { relays: 12, ues: 300, testRelays: 8, testUes: 200, arrayColumns: 1, arrayRows: 1 }
const scenario = { ...PRESETS.rotated.scenario, ...settings, element: 'isotropic' }
const { survey, test: truth, testMeasured } = await simulate(scenario, inlineContext, TWO_BLOCKS)

const readBy = (receiver, links) => ({ ...links, powerDbm: links.powerDbm.map(receiver) })
const clipping = (dbm) => Math.max(FLOOR_DBM, dbm)
const noisy = (dbm) => 10 * Math.log10(10 ** (dbm / 10) + 10 ** (FLOOR_DBM / 10))
const signalErrorDb = (model) => {
  const { signalDbm, rsrpDbm } = createPredictor(model)(truth)
  return errorStats(signalDbm ?? rsrpDbm, truth.powerDbm).rmseDb
}
const withoutFloorDb = signalErrorDb(await train(survey))

describe.each([
  ['clips', clipping],
  ['adds noise', noisy],
])('a receiver that %s', async (_, receiver) => {
  const model = modelSchema.parse(await train(readBy(receiver, survey)))
  const predicted = createPredictor(model)(truth)

  test('gives the laws, the classes and the signal under its floor', () => {
    expect(model.network.floors[0].share).toBeGreaterThan(0.2)
    expect(Math.abs(model.nlos.sigmaDb - 6)).toBeLessThan(1)
    expect(losScores(predicted.pLos, truth.losTruth).errorRate).toBeLessThan(0.03)
    expect(signalErrorDb(model)).toBeLessThan(withoutFloorDb + 0.7)
  })

  test('is predicted to read its floor, with an error that the fit foresaw', async () => {
    expect(Math.min(...predicted.rsrpDbm)).toBeGreaterThan(FLOOR_DBM - 0.5)
    const { meanErrorDb, rmseDb, coverage90 } = await evaluate(model, readBy(receiver, testMeasured), inlineContext)
    expect(Math.abs(meanErrorDb)).toBeLessThan(0.5)
    expect(Math.abs(model.validation.rmseDb - rmseDb)).toBeLessThan(0.6)
    expect(Math.abs(coverage90 - 0.9)).toBeLessThan(0.04)
  })

  test('has the chance of coverage of the signal, at a threshold under the floor', () => {
    const chances = truth.powerDbm.map((_, link) => coverageProbability(predicted, link, FLOOR_DBM - 5))
    const reached = mean(testMeasured.powerDbm.map((dbm) => +(dbm >= FLOOR_DBM - 5)))
    expect(reached).toBeLessThan(0.9)
    expect(Math.abs(mean(chances) - reached)).toBeLessThan(0.04)
  })
})

test('a floor that holds most of the readings is warned of, and a lower one is not', async () => {
  const warningsAt = async (floorDbm) =>
    (
      await train(
        readBy((dbm) => Math.max(floorDbm, dbm), survey),
        { method: 'paper' },
      )
    ).warnings.join()
  expect(await warningsAt(-55)).toContain('So few readings rise over the floor')
  expect(await warningsAt(FLOOR_DBM)).not.toContain('So few readings')
})

test('receivers of unlike gain over one floor get their offsets, and no slopes', async () => {
  const offsetsDb = [-8, 0, 8]
  const index = new Int32Array(survey.count).map((_, link) => link % 3)
  const named = { ...survey, rxIds: { names: ['deaf', 'usual', 'keen'], index } }
  const { channel } = await train(readBy((dbm, link) => clipping(dbm + offsetsDb[link % 3]), named))
  const [deafDb, usualDb, keenDb] = channel.rxDevices.offsetDb
  expect(Math.abs(keenDb - deafDb - 16)).toBeLessThan(1)
  // A new receiver has no offset, so it must be in the middle of these.
  expect(Math.abs(usualDb)).toBeLessThan(1)
  expect(Math.max(...channel.rxDevices.slope.map(Math.abs))).toBeLessThan(0.3)
})

test('a log with both clipped and silent links is validated on what it read', async () => {
  const read = readBy((dbm, link) => (dbm < FLOOR_DBM && link % 2 ? NaN : clipping(dbm)), survey)
  const { validation } = await train({ ...read, radio: { ...read.radio, sensitivityDbm: FLOOR_DBM } })
  expect(Math.abs(validation.meanErrorDb)).toBeLessThan(0.8)
})

test('a model that was fitted to the readings as they are still has a signal under the floor', async () => {
  const { signalDbm } = createPredictor(await train(readBy(clipping, survey), { method: 'paper' }))(truth)
  expect(Math.min(...signalDbm)).toBeLessThan(FLOOR_DBM - 3)
})
