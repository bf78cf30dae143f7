import { expect, test } from 'vitest'
import { createRng } from '../../common/random'
import { coverage90 } from '../validate/score'
import { blend } from './blend'
import { calibrate } from './calibrate'
import { GATE_WIDTH, PLAIN_GATE } from './obstacles/gate'

const LINKS = 20_000
const LAW = { alpha: 3, betaDb: -40, sigmaDb: 6 }
const CHANNEL = { only: 'nlos', mapGate: PLAIN_GATE, los: LAW, nlos: LAW, beamMap: null }
const WEIGHING = { allowed: [], independent: 2000, blocks: 100, isAtSites: true }

/** Blocked links whose law is right, and whose scatter about it depends on the level. */
function heldOutLinks(seed, [fromDb, toDb], scatterDbAt) {
  const rng = createRng(seed)
  const column = (valueOf) => Float32Array.from({ length: LINKS }, (_, link) => valueOf(link))
  const lawDb = column(() => fromDb + (toDb - fromDb) * rng.uniform())
  return {
    site: column(() => 0),
    gate: new Float32Array(LINKS * GATE_WIDTH),
    pClearOutside: column(() => 0),
    evidence: column(() => 1),
    losDb: lawDb,
    nlosDb: lawDb,
    terms: [],
    logOdds: column(() => -20),
    gainDb: column((link) => lawDb[link] + scatterDbAt(lawDb[link]) * rng.normal()),
    ceilingDb: column(() => NaN),
  }
}

const calibrateTo = (scatterDbAt) => calibrate(heldOutLinks(1, [-130, -70], scatterDbAt), CHANNEL, WEIGHING)

test('the most confident links keep the scatter of a reading, however little shadowing is left', () => {
  const scatterDbAt = (db) => Math.hypot(3, 12 * Math.exp(-(db + 130) / 10))
  const calibration = calibrateTo(scatterDbAt)
  const [strongest, all] = [-80, -130].map((fromDb) => {
    const links = heldOutLinks(2, [fromDb, -70], scatterDbAt)
    const { gainDb, gainSdDb } = blend(links, calibration)
    return coverage90(gainDb, gainSdDb, links.gainDb)
  })
  expect(strongest).toBeGreaterThan(0.86)
  expect(Math.abs(all - 0.9)).toBeLessThan(0.015)
})

test('a spread that follows its trend all the way down gets no floor', () => {
  const { sdFloorDb, sdPerDb } = calibrateTo((db) => 4 * Math.exp(-(db + 100) / 60))
  expect(sdPerDb).toBeCloseTo(-1 / 60, 2)
  expect(sdFloorDb).toBe(0)
})
