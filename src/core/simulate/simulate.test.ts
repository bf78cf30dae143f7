import { createHash } from 'node:crypto'
import { describe, expect, it } from 'vitest'
import { inlineContext } from '../common/context'
import { mean, quantile } from '../common/math'
import { createRng } from '../common/random'
import { pointAt, rangeM } from '../world/links'
import { createBeamPattern, DEFAULT_ANTENNA } from '../radio/beams'
import { PlatformDirection } from '../radio/orientation'
import { generateCity } from './city'
import { createLosTest } from './los'
import { createMultipath } from './multipath'
import { parseScenario, PRESETS } from './scenario'
import { SCENARIO_SETTINGS } from './scenario-settings'
import { createShadowingField } from './shadowing'
import { simulate } from './simulate'
import { surveyCsv } from './survey-csv'

const SMALL = { ...PRESETS.rotated.scenario, relays: 6, ues: 50, testRelays: 2, testUes: 20 }
const run = (settings = {}, ...rest) => simulate({ ...SMALL, ...settings }, inlineContext, ...rest)
const beamsOf = ({ powerDbm, beamCount }, link) => [...powerDbm.subarray(link * beamCount, (link + 1) * beamCount)]
const umiDb = (los, range) => (los ? -61.34 - 21 * Math.log10(range) : -53.22 - 35.3 * Math.log10(range))
const rms = (values) => Math.sqrt(mean(values.map((value) => value * value)))

describe('the city', () => {
  it('is the paper’s: 4 × 4 squares of 25 m, 20 m apart', () => {
    const corners = generateCity(PRESETS.paper.scenario).buildings.flatMap(({ rings }) => rings[0])
    expect(corners).toHaveLength(16 * 8)
    expect([...new Set(corners)].sort((a, b) => a - b)).toEqual([20, 45, 65, 90, 110, 135, 155, 180])
  })

  it('has Rayleigh heights within its limits', () => {
    const heightsM = generateCity({ ...SMALL, areaM: 3000 }).buildings.map(({ heightM }) => heightM)
    const above = (heightM) => Math.exp(-(heightM ** 2) / (2 * 15 ** 2))
    for (const share of [0, 0.1, 0.5, 0.9, 1]) {
      expect((above(5) - above(quantile(heightsM, share))) / (above(5) - above(35))).toBeCloseTo(share, 1.3)
    }
  })

  it('rotated, has rectangles of 12 to 30 m within 6 m of their lots', () => {
    generateCity(SMALL).buildings.forEach(({ rings: [[x0, y0, x1, y1, x2, y2]] }, lot) => {
      expect((x1 - x0) * (x2 - x1) + (y1 - y0) * (y2 - y1)).toBeCloseTo(0, 9)
      expect(Math.abs(Math.hypot(x1 - x0, y1 - y0) - 21)).toBeLessThan(9)
      expect(Math.abs((x0 + x2) / 2 - 32.5 - 45 * (lot % 4))).toBeLessThan(6)
      expect(y0).not.toBe(y1)
    })
  })
})

describe('the channel', () => {
  it('has each class’s law and σ', async () => {
    const { survey, test } = await run({
      relays: 20,
      ues: 300,
      arrayColumns: 1,
      arrayRows: 1,
      kFactorDb: 60,
      paths: 100,
      losSigmaDb: 4,
      nlosSigmaDb: 8,
    })
    for (const [los, sigmaDb] of [
      [1, 4],
      [0, 8],
    ]) {
      const links = [...survey.losTruth.keys()].filter((link) => survey.losTruth[link] === los)
      const shadowingDb = links.map((link) => survey.powerDbm[link] - 30 - umiDb(los, rangeM(survey, link)))
      expect(Math.abs(mean(shadowingDb))).toBeLessThan(0.45)
      expect(rms(shadowingDb) / sigmaDb).toBeCloseTo(1, 1)
    }
    test.powerDbm.forEach((dbm, link) =>
      expect(dbm - 30).toBeCloseTo(umiDb(test.losTruth[link], rangeM(test, link)), 4),
    )
  })

  it('has paths of unit total power, with the K-factor and angular spreads', () => {
    const paths = []
    const recorder = {
      beamCount: 1,
      addGains: ({ x, y, z }, power) => paths.push({ power, azimuth: Math.atan2(y, x), zenith: Math.acos(z) }),
    }
    const [multipath, rng] = [createMultipath(SMALL, recorder), createRng(1)]
    for (let link = 0; link < 2000; link++) multipath({ x: 1, y: 0, z: 0 }, {}, true, rng)
    const scattered = paths.filter((_, path) => path % 12 > 0)
    const scatteredPower = 11 * mean(scattered.map(({ power }) => power))
    const zenithsDeg = scattered.map(({ zenith }) => (zenith * 180) / Math.PI - 90)
    expect(paths).toHaveLength(24_000)
    expect(paths[0].power + scatteredPower).toBeCloseTo(1, 2)
    expect(10 * Math.log10(paths[0].power / scatteredPower)).toBeCloseTo(9, 1)
    expect((rms(scattered.map(({ azimuth }) => azimuth)) * 180) / Math.PI).toBeCloseTo(15, 0.5)
    expect(rms(zenithsDeg)).toBeCloseTo(5, 0.5)
    // A Laplacian's mean size is 1/√2 of its standard deviation; a Gaussian's would be 0.8.
    expect(mean(zenithsDeg.map(Math.abs)) / rms(zenithsDeg)).toBeCloseTo(Math.SQRT1_2, 1.5)
  })

  it('points a yawing UAV’s strongest beam at the UE', async () => {
    const { survey } = await run({ paths: 1, yawRangeDeg: 180 })
    const pattern = createBeamPattern(DEFAULT_ANTENNA)
    expect(new Set(survey.yawDeg).size).toBe(6)
    for (const link of [...survey.losTruth.keys()].filter((link) => survey.losTruth[link])) {
      const direction = [0, 1, 2].map((axis) => survey.rx[3 * link + axis] - survey.tx[3 * link + axis])
      const beams = beamsOf(survey, link)
      expect(beams.indexOf(Math.max(...beams))).toBe(
        pattern.best(new PlatformDirection().set(...direction, survey.yawDeg[link])).beam,
      )
    }
  })

  it('correlates shadowing exponentially in both ends’ movement', () => {
    const at = (x) => ({ x, y: 3, z: 40 })
    const fields = Array.from({ length: 3000 }, (_, seed) => createShadowingField(seed, 50, 10))
    for (const [relayM, ueM] of [
      [0, 0],
      [0, 10],
      [25, 0],
      [50, 10],
    ]) {
      const covariance = mean(fields.map((field) => field(at(0), at(0)) * field(at(relayM), at(ueM))))
      expect(Math.abs(covariance - Math.exp(-relayM / 50 - ueM / 10))).toBeLessThan(0.07)
    }
  })
})

describe('a survey', async () => {
  const { survey: plain, test, city } = await run()

  it('repeats for a seed, with UEs outdoors and the test at new positions', async () => {
    expect((await run()).survey).toEqual(plain)
    expect((await run({ seed: 2 })).city).not.toEqual(city)
    const isLos = createLosTest(city)
    for (let ue = 0; ue < 50; ue++) expect(isLos(pointAt(plain.rx, ue), { ...pointAt(plain.rx, ue), z: 99 })).toBe(true)
    expect([plain.tx.includes(test.tx[0]), plain.rx.includes(test.rx[0])]).toEqual([false, false])
  })

  it('is part of any larger one', async () => {
    const { survey } = await run({ ues: 60 }, undefined, [{ x: 1, y: 2, z: 50 }])
    expect(beamsOf(survey, 3 * 60 + 7)).toEqual(beamsOf(plain, 3 * 50 + 7))
    expect(pointAt(survey.tx, 6 * 60)).toEqual({ x: 1, y: 2, z: 50 })
  })

  it('reports the strongest audible beams of the very same channel, rounded', async () => {
    const { survey } = await run({ reportedBeams: 4, powerStepDb: 1, sensitivityDbm: -80 })
    const counts = new Set()
    for (let link = 0; link < plain.count; link++) {
      const full = beamsOf(plain, link)
      const weakestDbm = Math.max(-80, full.toSorted((a, b) => b - a)[3])
      expect(beamsOf(survey, link)).toEqual(full.map((dbm) => (dbm >= weakestDbm ? Math.round(dbm) : NaN)))
      counts.add(full.filter((dbm) => dbm >= weakestDbm).length)
    }
    expect([counts.has(0), counts.has(4)]).toEqual([true, true])
  })

  it('logs positions with GNSS error, and measures at the true ones', async () => {
    const noisy = await run({ gnssErrorM: 2 })
    expect([noisy.survey.powerDbm, noisy.test]).toEqual([plain.powerDbm, test])
    const errorsM = [...plain.rx.keys()].filter((i) => i % 3 < 2).map((i) => noisy.survey.rx[i] - plain.rx[i])
    expect(rms(errorsM)).toBeCloseTo(2, 0)
  })

  it('from a mast has one site, which must be outdoors', async () => {
    const { survey, test } = await run({ transmitter: 'mast', mastXM: 3, relayHeightM: 25 })
    expect([survey.count, pointAt(survey.tx, 49), pointAt(test.tx, 0)]).toEqual([
      50,
      ...Array(2).fill({ x: 3, y: 100, z: 25 }),
    ])
    await expect(run({ transmitter: 'mast', layout: 'grid', mastXM: 30, mastYM: 30, relayHeightM: 2 })).rejects.toThrow(
      /inside a building/,
    )
  })
})

it('simulates a scenario that was saved without the settings of motion, faults and reflections', async () => {
  const earlier = Object.entries(SMALL).filter(
    ([key]) => key !== 'reflectionLossDb' && !['Motion', 'Faults'].includes(SCENARIO_SETTINGS[key].group),
  )
  expect(await simulate(Object.fromEntries(earlier), inlineContext)).toEqual(await run())
})

// A seed is a promise: people's results rest on these files.
it.each([
  ['paper', {}, '68a45f6b361b1a99'],
  ['high-rise', {}, 'd75f421675deb8ba'],
  ['sample', {}, '1452ba1d05df13a1'],
  [
    'rotated',
    { gnssErrorM: 2, yawRangeDeg: 180, relayHeightSpanM: 20, reportedBeams: 4, nlosCorrelationM: 13 },
    'ab3c212e156580cb',
  ],
  [
    'rotated',
    { transmitter: 'mast', gnssErrorM: 2, yawRangeDeg: 30, arrayDowntiltDeg: 10, element: 'tr38901' },
    '41b771432f6fea0c',
  ],
  ['rotated', { arrayRows: 1, arrayColumns: 1 }, '1a575635274b4aad'],
])('writes the released files for %s with %j', async (preset, settings, digest) => {
  const sizes = { relays: 6, ues: 50, testRelays: 2, testUes: 20 }
  const { survey, test, testMeasured } = await run({ ...PRESETS[preset].scenario, ...sizes, ...settings })
  const hash = createHash('sha256')
  for (const each of [survey, test, testMeasured]) for (const piece of surveyCsv(each, 'power')) hash.update(piece)
  expect(hash.digest('hex').slice(0, 16)).toBe(digest)
})

it.each([
  [{ relays: 0 }, 'x.json: relays must be a whole number from 1 to 100000.'],
  [{ layout: 'round' }, 'x.json: layout must be one of grid, rotated.'],
  [{ sigma: 3 }, 'x.json: there is no setting "sigma".'],
  [{ originLatDeg: 10 }, 'x.json: originLonDeg is needed to complete the origin.'],
  [{ relays: 5000 }, 'x.json: ues gives more than 7,812,500 links, the limit for this array.'],
  [{ clockOffsetS: 1 }, 'x.json: clockOffsetS must be 0 unless the transmitter is on a flight.'],
  [
    { transmitter: 'flight', yawRangeDeg: 9 },
    'x.json: yawRangeDeg must be 0 on a flight, where the nose follows the route.',
  ],
  [
    { walkSpeedMps: 1, ues: 1, relays: 90_000 },
    'x.json: relays must not take more than 24 hours at this sample interval.',
  ],
  [{ arrayColumns: 1, arrayRows: 1, beamOrder: 'shuffled' }, 'x.json: beamOrder can’t be shuffled with only one beam.'],
  [[], 'x.json: a scenario is a JSON object of settings.'],
])('refuses the scenario %j', (settings, message) => {
  expect(() => parseScenario(settings, 'x.json')).toThrow(message)
})
