import { describe, expect, it } from 'vitest'
import { inlineContext } from '../common/context'
import { mean } from '../common/math'
import { createBeamPattern } from '../radio/beams'
import { PlatformDirection } from '../radio/orientation'
import { antennaOf, createRealArray } from './real-array'
import { PRESETS } from './scenario'
import { simulate } from './simulate'

const SHORT = { ...PRESETS.flight.scenario, relays: 60, ues: 5, testRelays: 3, testUes: 20, paths: 1 }
const LONG = {
  relays: 3000,
  ues: 40,
  sampleIntervalS: 0.5,
  testRelays: 100,
  testUes: 100,
  arrayColumns: 1,
  arrayRows: 1,
}
const run = (settings = {}) => simulate({ ...SHORT, ...settings }, inlineContext)
const beamsOf = ({ powerDbm }, link) => [...powerDbm.subarray(64 * link, 64 * link + 64)]
const strongest = (values) => values.indexOf(Math.max(...values))
const gainsOf = (beams, direction) => {
  const gains = new Float64Array(beams.beamCount)
  beams.addGains(direction, 1, gains)
  return [...gains]
}

const [clean, cleanLong] = [await run(), await run(LONG)]

describe('faults of the log', () => {
  it('drift has its size and correlation time, apart for each UE and axis', async () => {
    const { survey, truth, testMeasured } = await run({ ...LONG, ueDriftM: 3, ueDriftTimeS: 10 })
    expect([truth.links.rx.at(-2), survey.powerDbm.at(-1)]).toEqual([
      cleanLong.survey.rx.at(-2),
      cleanLong.survey.powerDbm.at(-1),
    ])
    expect(testMeasured.rx).toEqual(cleanLong.test.rx)
    const errorsM = survey.rx.map((value, i) => value - truth.links.rx[i])
    // One axis in three, the height, has none.
    const covariance = (lag) => 1.5 * mean(errorsM.slice(lag).map((value, i) => value * errorsM[i]))
    expect(Math.sqrt(covariance(0))).toBeCloseTo(3, 1)
    expect(covariance(20 * 3 * 40) / covariance(0)).toBeCloseTo(1 / Math.E, 1.3)
    for (const lag of [1, 3]) expect(covariance(lag) / covariance(0)).toBeCloseTo(0, 1)
  })

  it('a compass error turns the logged heading, of the test links too, and nothing else', async () => {
    const turned = await run({ compassErrorDeg: -5 })
    for (const key of ['survey', 'testMeasured']) {
      expect({ ...turned[key], yawDeg: null }).toEqual({ ...clean[key], yawDeg: null })
      turned[key].yawDeg.forEach((deg, link) => expect((clean[key].yawDeg[link] - deg + 360) % 360).toBeCloseTo(5, 3))
    }
  })

  it('a clock offset logs an earlier pose', async () => {
    const [timely, late] = [await run({ leanDeg: 10 }), await run({ leanDeg: 10, clockOffsetS: 2 })]
    expect([late.survey.powerDbm, late.testMeasured]).toEqual([timely.survey.powerDbm, timely.testMeasured])
    expect(late.survey.tx.slice(30)).toEqual(timely.survey.tx.slice(0, -30))
    for (const key of ['yawDeg', 'pitchDeg', 'rollDeg'])
      expect(late.survey[key].slice(10)).toEqual(timely.survey[key].slice(0, -10))
  })
})

describe('faults of the radio', () => {
  it('body loss has its depth, share and duration', async () => {
    const lossy = await run({ ...LONG, bodyLossDb: 20, bodyLossPercent: 25, bodyLossTimeS: 8 })
    const lossOf = (key) => lossy[key].powerDbm.map((dbm, link) => Math.round(cleanLong[key].powerDbm[link] - dbm) / 20)
    const shadowed = lossOf('survey')
    expect(shadowed.every((value, link) => value === lossy.truth.bodyLoss[link])).toBe(true)
    expect([mean(shadowed), mean(lossOf('testMeasured'))]).toEqual(Array(2).fill(expect.closeTo(0.25, 1.5)))
    const starts = mean(shadowed.slice(40).map((now, link) => Number(now > shadowed[link])))
    expect((0.5 * mean(shadowed)) / starts / 8).toBeCloseTo(1, 0.7)
    expect(lossy.test).toEqual(cleanLong.test)
  })

  it('a lean moves the beams as the logged attitude says', async () => {
    const { survey } = await run({ leanDeg: 20 })
    const pattern = createBeamPattern(survey.radio.antenna)
    const clear = [...survey.losTruth.keys()].filter((link) => survey.losTruth[link])
    const best = (measured) => clear.map((link) => strongest(beamsOf(measured, link)))
    expect(best(survey)).toEqual(clear.map((link) => pattern.best(new PlatformDirection().along(survey, link)).beam))
    expect(best(survey)).not.toEqual(best(clean.survey))
  })

  it('a mounting error swings the boresight ahead for nose up, and left for right side down', async () => {
    const [sine, cosine] = [Math.sin(Math.PI / 9), Math.cos(Math.PI / 9)]
    const boresight = gainsOf(createRealArray(SHORT), new PlatformDirection()).map((gain) => expect.closeTo(gain, 6))
    const seen = (mount, x, y) =>
      gainsOf(createRealArray({ ...SHORT, ...mount }), new PlatformDirection().set(x, y, -cosine))
    expect(seen({ mountPitchDeg: 20 }, 0, sine)).toEqual(boresight)
    expect(seen({ mountRollDeg: 20 }, -sine, 0)).toEqual(boresight)
    const { survey } = await run({ mountPitchDeg: 20 })
    expect({ ...survey, powerDbm: null }).toEqual({ ...clean.survey, powerDbm: null })
    expect(survey.powerDbm).not.toEqual(clean.survey.powerDbm)
  })

  it('phase errors keep the total power, and take from the peak as Ruze’s formula says', () => {
    const tilted = {
      ...SHORT,
      arrayColumns: 5,
      arrayRows: 3,
      arrayDowntiltDeg: 30,
      arrayAzimuthDeg: 40,
      element: 'tr38901',
    }
    const aside = new PlatformDirection().set(3, 2, -1)
    const ideal = gainsOf(createBeamPattern(antennaOf(tilted)), aside)
    const built = (phaseErrorDeg) => gainsOf(createRealArray({ ...tilted, phaseErrorDeg }), aside)
    expect(built(1e-9)).toEqual(ideal.map((gain) => expect.closeTo(gain, 6)))
    expect(mean(built(40))).toBeCloseTo(mean(ideal), 9)

    const onBeam = new PlatformDirection().set(1, 1, -Math.sqrt(62))
    const peaks = Array.from({ length: 300 }, (_, seed) =>
      Math.max(...gainsOf(createRealArray({ ...SHORT, seed, phaseErrorDeg: 30 }), onBeam)),
    )
    const coherent = Math.exp(-((Math.PI / 6) ** 2))
    expect(mean(peaks) / (64 * coherent + 1 - coherent)).toBeCloseTo(1, 1.7)
  })

  it('a noise floor adds its power to every beam', async () => {
    const { survey } = await run({ noiseFloorDbm: -90 })
    const sumsDbm = clean.survey.powerDbm.map((dbm) => 10 * Math.log10(10 ** (dbm / 10) + 1e-9))
    expect(survey.powerDbm.every((dbm, i) => Math.abs(dbm - sumsDbm[i]) < 1e-4)).toBe(true)
  })

  it('shuffled beams keep one order, in the test links too', async () => {
    const shuffled = await run({ beamOrder: 'shuffled' })
    const order = beamsOf(shuffled.survey, 0).map((dbm) => beamsOf(clean.survey, 0).indexOf(dbm))
    expect(new Set(order).size).toBe(64)
    expect(order.filter((beam, place) => beam === place).length).toBeLessThan(6)
    for (const key of ['survey', 'testMeasured'])
      expect(beamsOf(shuffled[key], 41)).toEqual(order.map((beam) => beamsOf(clean[key], 41)[beam]))
  })
})

it('leaves the test links’ mean gain free of every fault', async () => {
  const rough = { ...PRESETS['rough-flight'].scenario, relays: 60, testRelays: 3, testUes: 20 }
  expect((await run({ ...rough, mountRollDeg: 3, noiseFloorDbm: -80, beamOrder: 'shuffled' })).test).toEqual(clean.test)
})
