import { describe, expect, it } from 'vitest'
import { inlineContext } from '../common/context'
import { mean, quantile } from '../common/math'
import { pointAt } from '../world/links'
import { generateCity } from './city'
import { planFlight } from './flight'
import { createLosTest } from './los'
import { PRESETS } from './scenario'
import { simulate } from './simulate'

const FLIGHT = { ...PRESETS.flight.scenario, testRelays: 2, testUes: 20 }
const BEAMLESS = { ...FLIGHT, arrayColumns: 1, arrayRows: 1, paths: 1 }
const run = (settings = {}, ...rest) => simulate({ ...BEAMLESS, ...settings }, inlineContext, ...rest)
const turnDeg = (fromDeg, toDeg) => ((toDeg - fromDeg + 540) % 360) - 180
const posesOf = (scenario, city = generateCity(scenario)) => {
  const flight = planFlight(scenario, city, 1200)
  return Array.from({ length: 12_000 }, (_, i) => flight(i / 10))
}

describe('a flown route', () => {
  const poses = posesOf({ ...FLIGHT, leanDeg: 10 })

  it('makes passes in alternate directions, at its speed and spacing, and then crosses them', () => {
    const cruising = poses.filter(({ pitchDeg, rollDeg }) => Math.abs(pitchDeg + 10) < 1e-9 && rollDeg === 0)
    const passes = cruising.filter(({ x }, i) => Math.abs(x - 100) < 20 && Math.abs(cruising[i - 1].x - 100) >= 20)
    passes.slice(0, 8).forEach(({ y, yawDeg }, pass) => {
      expect([y - passes[0].y, yawDeg]).toEqual([expect.closeTo(25 * pass, 6), expect.closeTo(pass % 2 ? 270 : 90, 6)])
    })
    expect(mean(cruising.map(({ yawDeg }) => Number(Math.round(yawDeg) % 180 === 0)))).toBeCloseTo(0.5, 0.5)
    const speedsMps = poses.slice(1).map(({ x, y }, i) => 10 * Math.hypot(x - poses[i].x, y - poses[i].y))
    expect([quantile(speedsMps, 0.5), Math.max(...speedsMps)]).toEqual(Array(2).fill(expect.closeTo(5, 6)))
  })

  it('keeps its nose along the track, and its right side down in right turns', () => {
    for (let i = 1; i < 3000; i++) {
      const [before, { yawDeg, rollDeg }, after] = poses.slice(i - 1, i + 2)
      const trackDeg = (Math.atan2(after.x - before.x, after.y - before.y) * 180) / Math.PI
      expect(Math.abs(turnDeg(trackDeg, yawDeg))).toBeLessThan(1.5)
      if (Math.abs(rollDeg) > 1) expect(Math.sign(turnDeg(before.yawDeg, after.yawDeg))).toBe(Math.sign(rollDeg))
    }
    expect(Math.max(...poses.map(({ rollDeg }) => rollDeg))).toBeCloseTo(10, 1)
  })

  it.each([1, 2, 3])('goes round buildings that are too tall, and still covers city %i', (seed) => {
    const scenario = { ...FLIGHT, seed, relayHeightM: 10, relayHeightSpanM: 20 }
    const isLos = createLosTest(generateCity(scenario).buildings)
    const low = posesOf(scenario)
    expect(low.slice(1).every((pose, i) => isLos(low[i], pose))).toBe(true)
    expect(new Set(low.map(({ x, y }) => `${Math.floor(x / 50)} ${Math.floor(y / 50)}`)).size).toBe(16)
    expect(
      [0, 1].map((share) =>
        quantile(
          low.map(({ z }) => z),
          share,
        ),
      ),
    ).toEqual([10, expect.closeTo(30, 2)])
  })

  it('stays out of a closed courtyard, and refuses a city with no room', () => {
    const square = (low, high) => [low, low, high, low, high, high, low, high]
    const city = (...rings) => ({ ...generateCity(FLIGHT), buildings: [{ rings, heightM: 99 }] })
    expect(posesOf(FLIGHT, city(square(-9, 90), square(-5, 80))).some(({ x, y }) => x < 90 && y < 90)).toBe(false)
    expect(() => posesOf(FLIGHT, city(square(0, 200)))).toThrow(/no room to fly at a height of 40 m/)
  })
})

describe('walking UEs', async () => {
  const { survey, test, city } = await run()

  it('are named, and measured once at every sample of 20 minutes', () => {
    expect([survey.count, survey.rxIds.names.length, survey.rxIds.index[12 * 7 + 5]]).toEqual([14_400, 12, 5])
    expect([11, 12, 14_399].map((link) => survey.timeMs[link] - survey.timeMs[0])).toEqual([0, 1000, 1_199_000])
    expect([test.timeMs, test.rxIds, test.yawDeg]).toEqual([null, null, null])
  })

  it('keep their speed, outside the buildings and inside the area', () => {
    const isLos = createLosTest(city)
    const at = Array.from({ length: survey.count }, (_, link) => pointAt(survey.rx, link))
    expect(at.every((ue) => isLos(ue, ue) && Math.abs(ue.x - 100) <= 100 && Math.abs(ue.y - 100) <= 100)).toBe(true)
    const stepsM = at.slice(12).map(({ x, y }, link) => Math.hypot(x - at[link].x, y - at[link].y))
    expect([quantile(stepsM, 0.1), Math.max(...stepsM)]).toEqual(Array(2).fill(expect.closeTo(1.4, 6)))
  })

  it('make a shorter survey the start of a longer one', async () => {
    const faults = { ueDriftM: 3, bodyLossDb: 20, gnssErrorM: 1, clockOffsetS: -2 }
    const [short, long] = [await run({ ...faults, relays: 50 }), await run({ ...faults, relays: 90 })]
    for (const key of ['tx', 'rx', 'yawDeg', 'powerDbm'])
      expect(long.survey[key].slice(0, short.survey[key].length)).toEqual(short.survey[key])
  })

  it('pass a mast for as many samples', async () => {
    const { survey } = await run({ transmitter: 'mast', relays: 30 })
    expect([survey.count, new Set(survey.tx).size, new Set(survey.timeMs).size]).toEqual([360, 2, 30])
  })
})
