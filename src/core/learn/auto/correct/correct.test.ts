import { Matrix, solve } from 'ml-matrix'
import { describe, expect, test } from 'vitest'
import { inlineContext } from '../../../common/context'
import { mean } from '../../../common/math'
import { createRng } from '../../../common/random'
import { alignLinks } from '../../../radio/alignment'
import { PlatformDirection } from '../../../radio/orientation'
import { PRESETS } from '../../../simulate/scenario'
import { simulate } from '../../../simulate/simulate'
import { linksBetween } from '../../../world/links'
import { prepareSurvey } from '../prepare'
import { describeCorrections, NO_CORRECTIONS } from './corrections'
import { DriftSolver } from './drift-solver'

const fly = (faults) =>
  simulate({ ...PRESETS.flight.scenario, sampleIntervalS: 3, testRelays: 1, testUes: 10, ...faults }, inlineContext)
const offM = (rx, truth) => Math.sqrt(3 * mean(rx.map((value, i) => (value - truth.links.rx[i]) ** 2)))

describe('a flight with a wrong compass, a late clock, drifting UEs and body loss', async () => {
  const faults = {
    compassErrorDeg: 5,
    clockOffsetS: 0.5,
    ueDriftM: 3,
    bodyLossDb: 20,
    bodyLossPercent: 10,
    bodyLossTimeS: 10,
  }
  const { survey, truth } = await fly(faults)
  const before = structuredClone({ rx: [...survey.rx], powerDbm: [...survey.powerDbm.subarray(0, 6400)] })
  const prepared = await prepareSurvey(survey, true, inlineContext)
  const { alignments, clockOffsetS, bodyLoss, pointing } = prepared.corrections

  test('has each fault found', () => {
    expect(Math.abs(Math.abs(alignments[0].headingDeg) - 5)).toBeLessThan(0.7)
    expect(Math.abs(clockOffsetS - 0.5)).toBeLessThan(0.2)
    expect(offM(prepared.survey.rx, truth)).toBeLessThan(0.7 * offM(survey.rx, truth))
    expect(Math.abs(bodyLoss.depthDb - 20)).toBeLessThan(3)
    expect(Math.abs(bodyLoss.share - mean(truth.bodyLoss))).toBeLessThan(0.04)
    expect(pointing.afterDeg).toBeLessThan(pointing.beforeDeg / 2)
    expect(describeCorrections(prepared.corrections).map(({ label }) => label)).toEqual(
      expect.arrayContaining(['Heading', 'Transmitter’s log', 'UE positions', 'Body loss']),
    )
  })

  test('is kept as it was imported', () => {
    expect({ rx: [...survey.rx], powerDbm: [...survey.powerDbm.subarray(0, 6400)] }).toEqual(before)
  })
})

test('nothing is corrected on a clean flight, nor when that is turned off', async () => {
  const [clean, turned] = await Promise.all([{}, { compassErrorDeg: 2 }].map(fly))
  expect((await prepareSurvey(clean.survey, true, inlineContext)).corrections).toEqual(NO_CORRECTIONS)
  expect((await prepareSurvey(turned.survey, false, inlineContext)).corrections).toEqual(NO_CORRECTIONS)
})

test('the banded solver gives what dense least squares does', () => {
  const rng = createRng(4)
  const tracks = [
    { firstFix: 0, timesS: [0, 1, 5, 40] },
    { firstFix: 4, timesS: [3, 9] },
  ]
  const prior = { sdM: 3, timeS: 20 }
  const solver = new DriftSolver(2, 6)
  const normal = Matrix.zeros(14, 14)
  const moments = Matrix.zeros(14, 1)
  for (let i = 0; i < 30; i++) {
    const [a, b, east, north, target] = Array.from({ length: 5 }, () => rng.normal())
    solver.add(2, [0, 1], [a, b], i % 6, east, north, target)
    const row = Matrix.zeros(14, 1)
      .set(0, 0, a)
      .set(1, 0, b)
      .set(2 + 2 * (i % 6), 0, east)
      .set(3 + 2 * (i % 6), 0, north)
    normal.add(row.mmul(row.transpose()).mul(2))
    moments.add(row.mul(2 * target))
  }
  const covariance = Matrix.zeros(14, 14).set(0, 0, 4).set(1, 1, 25)
  for (const { firstFix, timesS } of tracks)
    for (const [i, one] of timesS.entries())
      for (const [j, other] of timesS.entries())
        for (const axis of [2, 3])
          covariance.set(
            axis + 2 * (firstFix + i),
            axis + 2 * (firstFix + j),
            9 * Math.exp(-Math.abs(one - other) / 20),
          )
  const dense = solve(normal.add(solve(covariance, Matrix.eye(14))), moments).to1DArray()
  const { unknowns, errorsM } = solver.solve([2, 5], tracks, prior)
  ;[...unknowns, ...errorsM].forEach((value, i) => expect(value).toBeCloseTo(dense[i], 6))
})

test('an alignment turns a direction as the platform and then the mounting do', () => {
  const attitude = { yawDeg: Float32Array.of(70), pitchDeg: Float32Array.of(-12), rollDeg: Float32Array.of(8) }
  const links = { ...linksBetween([{ x: 0, y: 0, z: 40 }], [{ x: 30, y: -20, z: 0 }]), ...attitude }
  const onPlatform = new PlatformDirection().set(30, -20, -40, 75, -12, 8)
  const wanted = new PlatformDirection().set(onPlatform.x, onPlatform.y, onPlatform.z, 0, 4, -3)
  const got = new PlatformDirection().along(
    alignLinks(links, [{ txId: null, headingDeg: 5, pitchDeg: 4, rollDeg: -3 }]),
    0,
  )
  for (const axis of ['x', 'y', 'z']) expect(got[axis]).toBeCloseTo(wanted[axis], 5)
})
