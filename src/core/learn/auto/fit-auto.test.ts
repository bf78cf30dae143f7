import { describe, expect, test } from 'vitest'
import { block, train, TWO_BLOCKS } from '../../../../tests/fitting'
import { inlineContext } from '../../common/context'
import { mean } from '../../common/math'
import { modelSchema } from '../../model/schema'
import { cellAt } from '../../world/grid'
import { linksBetween } from '../../world/links'
import { createPredictor } from '../../model/predictor'
import { PRESETS } from '../../simulate/scenario'
import { simulate } from '../../simulate/simulate'
import { evaluate } from '../../model/evaluate'

function survey(settings = {}, buildings = TWO_BLOCKS.buildings) {
  const scenario = { ...PRESETS.rotated.scenario, relays: 12, ues: 200, testRelays: 8, testUes: 200, ...settings }
  return simulate(scenario, inlineContext, { ...TWO_BLOCKS, buildings })
}

const heightAt = ({ heights }, x, y) => heights.heightM[cellAt(heights.grid, x, y)]
const choice = (model, label) => model.choices.find((each) => each.label === label).value
const rmseOn = async (model, links) => (await evaluate(model, links, inlineContext)).rmseDb

describe('on two planted blocks', async () => {
  const planted = await survey()
  const model = await train(planted.survey)

  test('finds them, their heights and the laws', () => {
    expect(Math.abs(heightAt(model, 30, 35) - 18)).toBeLessThan(2)
    expect(Math.abs(heightAt(model, 70, 70) - 26)).toBeLessThan(2)
    expect(heightAt(model, 70, 25)).toBeLessThan(1)
    expect(Math.abs(model.los.alpha - 2.1)).toBeLessThan(0.3)
    expect(Math.abs(model.nlos.sigmaDb - 6)).toBeLessThan(0.5)
  })

  test('beats the paper and the baselines at new positions, with calibrated uncertainty', async () => {
    const tested = await evaluate(model, planted.test, inlineContext)
    expect(tested.rmseDb).toBeLessThan(
      0.6 * (await rmseOn(await train(planted.survey, { method: 'paper' }), planted.test)),
    )
    expect(tested.los.calibrationError).toBeLessThan(0.05)
    const { coverage90 } = await evaluate(model, planted.testMeasured, inlineContext)
    expect(Math.abs(coverage90 - 0.9)).toBeLessThan(0.04)
    expect(model.validation.rmseDb).toBeLessThan(model.validation.baselines.knn.rmseDb)
  })

  test('turns the later stages off, as the shadowing is independent', () => {
    expect([choice(model, 'Graded loss'), choice(model, 'Local residual')]).toEqual(['off', 'off'])
  })

  test('calls ground that no link crossed unknown, not free', () => {
    const ask = (x) => createPredictor(model)(linksBetween([{ x, y: 10, z: 40 }], [{ x: x + 30, y: 12, z: 1.5 }]))
    const [inside, outside] = [ask(50), ask(900)]
    expect(inside.evidence[0]).toBeGreaterThan(0.7)
    expect(outside.evidence[0]).toBe(0)
    expect(outside.pLos[0]).toBeLessThan(inside.pLos[0])
    expect(outside.gainSdDb[0]).toBeGreaterThan(inside.gainSdDb[0])
  })

  test('never reads the truth, and survives its own schema whole', async () => {
    expect(await train({ ...planted.survey, losTruth: planted.survey.losTruth.map((los) => 1 - los) })).toEqual(model)
    expect(modelSchema.parse(model)).toEqual(model)
  })

  test('trusts given buildings, but not against the measurements', async () => {
    const given = [TWO_BLOCKS.buildings[0], block(70, 25, 20)]
    const informed = await train(planted.survey, { buildings: given })
    expect(heightAt(informed, 30, 35)).toBeCloseTo(18, 0)
    expect(heightAt(informed, 70, 25)).toBeLessThan(1)
    expect(Math.abs(heightAt(informed, 70, 70) - 26)).toBeLessThan(3)
  })

  test('works without beams, with the ends swapped, and learns each device’s offset', async () => {
    const { survey: plain, test: truth } = await survey({ arrayColumns: 1, arrayRows: 1 })
    const offsetsDb = [-12, 0, 12]
    const swapped = (links) => {
      const index = new Int32Array(links.count).map((_, link) => link % 3)
      const powerDbm = links.powerDbm.map((dbm, link) => dbm + offsetsDb[index[link]])
      return {
        ...links,
        tx: links.rx,
        rx: links.tx,
        powerDbm,
        txIds: { names: ['a', 'b', 'c'], index },
        radio: { ...links.radio, antenna: null },
      }
    }
    const learned = await train(swapped(plain))
    learned.channel.txDevices.offsetDb.forEach((db, i) => expect(Math.abs(db - offsetsDb[i])).toBeLessThan(1))
    expect(await rmseOn(learned, swapped(truth))).toBeLessThan(4)
  })
})

test('links that heard nothing keep the NLOS law from being overrated', async () => {
  const { survey: partial, test: truth } = await survey({ sensitivityDbm: -72, reportedBeams: 4, powerStepDb: 1 })
  const model = await train(partial)
  expect(mean(model.labels.gainDb.map((gainDb) => +Number.isNaN(gainDb)))).toBeGreaterThan(0.1)
  const tested = await evaluate(model, truth, inlineContext)
  expect(Math.abs(tested.meanErrorDb)).toBeLessThan(0.8)
  expect(Math.abs(model.validation.meanErrorDb)).toBeLessThan(1)
})

test('correlated shadowing from one mast turns the local residual on', async () => {
  const settings = {
    transmitter: 'mast',
    mastXM: 50,
    mastYM: 10,
    ues: 1200,
    testUes: 600,
    losCorrelationM: 20,
    nlosCorrelationM: 20,
  }
  const { survey: driven, testMeasured } = await survey(settings)
  const model = await train(driven)
  expect(choice(model, 'Local residual')).toBe('on')
  // Without it, the error can't be under the shadowing's 6 dB.
  expect(await rmseOn(model, testMeasured)).toBeLessThan(5)
})

describe.each([{}, { arrayColumns: 1, arrayRows: 1 }])('a survey of one class %j', (antenna) => {
  test('is all LOS in the open', async () => {
    const model = await train((await survey(antenna, [])).survey)
    expect([model.nlos, model.losFraction]).toEqual([null, 1])
    expect(model.warnings.join()).toContain('every link is LOS')
    expect(heightAt(model, 50, 50)).toBe(0)
  })

  test('is all NLOS under a canopy, with no obstacle placed', async () => {
    const open = await survey({ ...antenna, losAlpha: 3.53, losBetaDb: -53.22, kFactorDb: -20 }, [])
    const model = await train(open.survey)
    expect([model.los, model.losFraction]).toEqual([null, 0])
    expect(model.warnings.join()).toContain('every link is NLOS')
    expect(heightAt(model, 50, 50)).toBeNaN()
  })
})

test('the smallest survey fits, and a smaller one is refused', async () => {
  const model = await train((await survey({ relays: 2, ues: 10 })).survey)
  expect(modelSchema.safeParse(model).success).toBe(true)
  await expect(train((await survey({ relays: 2, ues: 9 })).survey)).rejects.toThrow('at least 20 links')
})
