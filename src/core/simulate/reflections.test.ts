import { expect, it } from 'vitest'
import { box } from '../../../tests/planted'
import { inlineContext } from '../common/context'
import { mean } from '../common/math'
import { createBeamPattern } from '../radio/beams'
import { PlatformDirection } from '../radio/orientation'
import { linksBetween } from '../world/links'
import { createLosTest } from './los'
import { traceBounces } from './reflections'
import { PRESETS } from './scenario'
import { simulate } from './simulate'

// The screen hides the UE at (100, 0) from the relay at (0, 0); the mirror's south face shows its image at (100, 60).
const [RELAY, UE] = [
  { x: 0, y: 0, z: 40 },
  { x: 100, y: 0, z: 1.5 },
]
const [SCREEN, MIRROR] = [box(45, -10, 55, 10, 60), box(20, 30, 80, 40, 25)]
const imagesAmong = (buildings, relay = RELAY, ue = UE) => [
  ...traceBounces(linksBetween([relay], [ue]), buildings, createLosTest(buildings)).toImage,
]

it('finds the one bounce off a planted wall, whichever way the wall is drawn or turned', () => {
  expect(imagesAmong([SCREEN, MIRROR])).toEqual([100, 60, -38.5])
  expect(imagesAmong([SCREEN, box(80, 30, 20, 40, 25)])).toEqual([100, 60, -38.5])
  const turn = (x, y) => [0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y]
  const turned = ({ rings: [ring], heightM }) => ({
    rings: [[0, 2, 4, 6].flatMap((i) => turn(ring[i], ring[i + 1]))],
    heightM,
  })
  expect(imagesAmong([SCREEN, MIRROR].map(turned), RELAY, { x: 60, y: 80, z: 1.5 })).toEqual([12, 116, -38.5])
})

it.each([
  ['the wall is too low', [box(20, 30, 80, 40, 20)]],
  ['the wall ends too soon', [box(51, 30, 80, 40, 25)]],
  ['the first leg is blocked', [MIRROR, box(24, 14, 26, 16, 35)]],
  ['the second leg is blocked', [MIRROR, box(74, 14, 76, 16, 15)]],
  ['there are no walls', []],
])('finds none where %s', (_, buildings) => expect(imagesAmong(buildings)).toEqual([]))

it('finds a wall near either end of a long link', () => {
  const far = { x: 1000, y: 0, z: 40 }
  expect(imagesAmong([box(-40, -9, -30, 9, 50), box(1020, -9, 1030, 9, 50)], RELAY, far)).toEqual([
    1040, 0, 0, -1060, 0, 0,
  ])
})

it('points a blocked link’s strongest beam at the wall, with the power of the longer path', async () => {
  const exact = { nlosSigmaDb: 0, nlosBetaDb: -150, ues: 1, testUes: 1, transmitter: 'mast', mastXM: -100, mastYM: 0 }
  const city = {
    frame: { kind: 'local' },
    bounds: { minX: 100, minY: 0, maxX: 100, maxY: 0 },
    buildings: [SCREEN, MIRROR],
  }
  const { survey, test } = await simulate({ ...PRESETS.reflections.scenario, ...exact }, inlineContext, city)
  const dbm = 30 - 61.34 - 21 * Math.log10(Math.hypot(100, 60, 38.5)) - 8
  const { beam, gain } = createBeamPattern(survey.radio.antenna).best(new PlatformDirection().set(100, 60, -38.5))
  expect([survey.losTruth[0], test.powerDbm[0]]).toEqual([0, expect.closeTo(dbm, 3)])
  expect(survey.powerDbm.indexOf(Math.max(...survey.powerDbm))).toBe(beam)
  expect(survey.powerDbm[beam]).toBeCloseTo(dbm + 10 * Math.log10(gain), 3)
})

it('measures test links that scatter about their mean gain, bounces included', async () => {
  const scenario = { ...PRESETS.reflections.scenario, relays: 1, ues: 1, arrayColumns: 1, arrayRows: 1 }
  const { test, testMeasured } = await simulate(scenario, inlineContext)
  const plain = await simulate({ ...scenario, reflectionLossDb: null }, inlineContext)
  const lifted = [...test.powerDbm.keys()].filter((link) => test.powerDbm[link] > plain.test.powerDbm[link] + 6)
  expect(lifted.length).toBeGreaterThan(500)
  expect(mean(lifted.map((link) => testMeasured.powerDbm[link] - test.powerDbm[link]))).toBeCloseTo(0, 0)
})
