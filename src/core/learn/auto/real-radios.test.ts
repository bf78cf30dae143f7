import { describe, expect, test } from 'vitest'
import { train, TWO_BLOCKS } from '../../../../tests/fitting'
import { box } from '../../../../tests/planted'
import { AZIMUTHS_DEG, FLOOR_DBM, roadside } from '../../../../tests/roadside'
import { allRows, indicesWhere } from '../../common/arrays'
import { inlineContext } from '../../common/context'
import { mean } from '../../common/math'
import { createRng } from '../../common/random'
import { evaluate } from '../../model/evaluate'
import { createPredictor } from '../../model/predictor'
import { modelSchema } from '../../model/schema'
import { LearnedPattern, patternOf } from '../../radio/beams'
import { mainLobes } from '../../radio/main-lobes'
import { PlatformDirection } from '../../radio/orientation'
import { PRESETS } from '../../simulate/scenario'
import { simulate } from '../../simulate/simulate'
import { takeSurvey } from '../../survey/take'
import { takeLinks } from '../../world/links'
import { DirectBeams } from '../rsrp'
import { beamScores } from '../validate/beam-scores'
import { findNoiseFloorDbm } from './patterns/noise-floor'

describe('a roadside mast with twelve overlapping beams, out of order, over a noise floor', async () => {
  const spotOf = (_, link) => [-20 + ((link * 0.83) % 40), 20 + 4 * (Math.floor(link / 48) % 2)]
  const drive = (length, seed) => roadside(Array.from({ length }, spotOf), seed)
  const survey = drive(900, 1)
  const model = await train(survey)

  test('is all LOS, with its floor and each beam’s lobe learned', () => {
    expect(model.losFraction).toBe(1)
    expect(Math.abs(model.radio.learned.noiseFloorDbm - FLOOR_DBM)).toBeLessThan(0.3)
    mainLobes(model.radio.learned).forEach(({ azimuthDeg, azimuthWidthDeg }, beam) => {
      // The road ends inside the outer lobes.
      if (Math.abs(AZIMUTHS_DEG[beam]) > 30) return
      expect(Math.abs(((azimuthDeg + 180) % 360) - 180 - AZIMUTHS_DEG[beam])).toBeLessThan(1.5)
      expect(Math.abs(azimuthWidthDeg - 14)).toBeLessThan(3)
    })
    expect(modelSchema.parse(model)).toEqual(model)
  })

  test('is still all LOS when position errors spoil the look of its beams', async () => {
    const rng = createRng(4)
    const rx = survey.rx.map((metres, i) => (i % 3 === 0 ? metres + 6 * rng.normal() : metres))
    expect((await train({ ...survey, rx })).losFraction).toBe(1)
  })

  test('follows its neighbours on a road whose lanes are logged askew, and its patterns away from the road', async () => {
    const askew = (links) => ({
      ...links,
      rx: links.rx.map((metres, i) => (i % 3 === 0 ? metres + (links.rx[i + 1] > 22 ? 2 : -2) : metres)),
    })
    const fitted = await train(askew(survey))
    expect((await evaluate(fitted, askew(drive(300, 2)), inlineContext)).beamLossDb).toBeLessThan(0.1)
    const beyond = roadside(
      Array.from({ length: 60 }, (_, i) => [i - 30, 60]),
      3,
    )
    expect((await evaluate(fitted, beyond, inlineContext)).beamLossDb).toBeLessThan(0.3)
  })

  test('reports the error that another drive then shows', async () => {
    const tested = await evaluate(model, drive(300, 2), inlineContext, survey)
    expect(tested.beamLossDb).toBeLessThan(0.1)
    expect(tested.top3).toBe(1)
    expect(tested.rsrpRmseDb).toBeLessThan(1.15)
    expect(Math.abs(model.validation.rsrpRmseDb - tested.rsrpRmseDb)).toBeLessThan(0.15)
    expect(model.validation.split).toContain('stretches')
  })

  test('gives the beams to sweep, best first', () => {
    const { sweepBeam, sweepRsrpDbm, bestBeam, rsrpDbm } = createPredictor(model)(takeLinks(survey, [25]), 3)
    expect([...sweepBeam].map((beam) => AZIMUTHS_DEG[beam])).toEqual([4, -4, 12])
    expect([sweepBeam[0], sweepRsrpDbm[0]]).toEqual([bestBeam[0], rsrpDbm[0]])
    expect(sweepRsrpDbm[1]).toBeGreaterThan(sweepRsrpDbm[2])
  })

  test('side lobes that follow the signal are no floor', () => {
    const powerDbm = new Float32Array(400).map((_, i) => -50 - 0.4 * Math.floor(i / 4) - 9 * (i % 4))
    expect(findNoiseFloorDbm({ powerDbm, beamCount: 4 }, allRows(100))).toBeNull()
  })
})

test.each([0, 3])('a UAV’s shuffled beams are learned, with %i reported (0 is all)', async (reportedBeams) => {
  const settings = {
    relays: 8,
    ues: 200,
    testRelays: 4,
    testUes: 100,
    arrayColumns: 4,
    arrayRows: 4,
    beamOrder: 'shuffled',
  }
  const scenario = { ...PRESETS.rotated.scenario, ...settings }
  const { survey } = await simulate({ ...scenario, ...(reportedBeams && { reportedBeams }) }, inlineContext, TWO_BLOCKS)
  const { testMeasured } = await simulate(scenario, inlineContext, TWO_BLOCKS)
  const model = await train(survey)
  expect(model.warnings.join()).toContain('patterns were learned')
  const clear = takeSurvey(
    testMeasured,
    indicesWhere(testMeasured.count, (link) => testMeasured.losTruth[link] === 1),
  )
  expect((await evaluate(model, { ...clear, losTruth: null }, inlineContext)).beamLossDb).toBeLessThan(0.3)
  const gains = new Float64Array(16)
  new LearnedPattern(model.radio.learned).gains(new PlatformDirection().along(clear, 0), gains)
  expect(mean(gains)).toBeCloseTo(1)
})

test('blocked links get the beam of their reflection, not of the direct path', async () => {
  const settings = {
    transmitter: 'mast',
    mastXM: 50,
    mastYM: 5,
    ues: 1000,
    testUes: 800,
    nlosBetaDb: -75,
    arrayColumns: 8,
    arrayRows: 2,
  }
  const walls = { ...TWO_BLOCKS, buildings: [box(35, 25, 58, 35, 70), box(90, 0, 100, 100, 70)] }
  const { survey, testMeasured } = await simulate(
    { ...PRESETS.reflections.scenario, ...settings },
    inlineContext,
    walls,
  )
  const model = await train(survey)
  const rows = indicesWhere(testMeasured.count, (link) => testMeasured.losTruth[link] === 0)
  const blocked = takeLinks(testMeasured, rows)
  const direct = new DirectBeams(patternOf(survey.radio))
  const sweepBeam = Int16Array.from(rows, (_, i) => (direct.read(blocked, i, 0, false), direct.bestBeam))
  const predicted = createPredictor(model)(blocked, 1)
  const [ownDb, directDb] = [predicted, { ...predicted, sweepBeam }].map(
    (each) => beamScores(testMeasured, rows, each).beamLossDb,
  )
  expect(directDb).toBeGreaterThan(3)
  expect(ownDb).toBeLessThan(0.6 * directDb)
})

test('beam scores are the means that their names say', () => {
  const survey = {
    beamCount: 4,
    powerDbm: Float32Array.of(-60, -63, -70, -80, -75, -71, -72, -65),
    radio: { sensitivityDbm: null },
  }
  const choices = { rsrpDbm: Float32Array.of(-57, -69), sweepBeam: Int16Array.of(0, 1, 2, 1, 2, 0) }
  expect(beamScores(survey, allRows(2), choices)).toEqual({
    rsrpRmseDb: Math.sqrt(12.5),
    beamLossDb: 3,
    top1: 0.5,
    top3: 0.5,
  })
})
