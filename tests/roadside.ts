import { dbToPower, powerToDb } from '../src/core/common/math'
import { createRng, shuffledIndices } from '../src/core/common/random'
import { allocateLinks } from '../src/core/world/links'

export const AZIMUTHS_DEG = Array.from(shuffledIndices(12, createRng(3)), (i) => -44 + 8 * i)
export const FLOOR_DBM = -70

/** What a mast at the origin, with twelve overlapping beams that nobody described, measures at some spots. */
export function roadside(spots, seed) {
  const rng = createRng(seed)
  const links = allocateLinks(spots.length)
  const powerDbm = new Float32Array(12 * spots.length)
  spots.forEach(([x, y], link) => {
    links.tx.set([0, 0, 2], 3 * link)
    links.rx.set([x, y, 2], 3 * link)
    const peakDbm = -30 - 20 * Math.log10(Math.hypot(x, y)) + rng.normal()
    AZIMUTHS_DEG.forEach((azimuthDeg, beam) => {
      const lobeDb = -12 * (((Math.atan2(x, y) * 180) / Math.PI - azimuthDeg) / 14) ** 2
      powerDbm[12 * link + beam] = powerToDb(dbToPower(peakDbm + lobeDb) + dbToPower(FLOOR_DBM)) + 0.1 * rng.normal()
    })
  })
  const radio = { txPowerDbm: 0, antenna: { kind: 'unknown', beamCount: 12 }, sensitivityDbm: null, frequencyGhz: 60 }
  const frame = { kind: 'local' }
  return { ...links, frame, radio, beamCount: 12, powerDbm, timeMs: null, losTruth: null, fromGain: false }
}

/**
 * Cars pass that mast both ways, at 0.5 to 1.5 m a reading, and one row in twenty is lost. Each pass's positions are
 * `lagReadings` late, and off by a GNSS error of its own.
 */
export function passes({ count = 24, lagReadings = 0, errorM = 0.2, seed = 1 } = {}) {
  const rng = createRng(seed)
  const rows = Array.from({ length: count }).flatMap((_, pass) => {
    const way = pass % 2 ? -1 : 1
    const [stepM, y, offM] = [0.5 + rng.uniform(), 22 - 3 * way + 0.3 * rng.normal(), errorM * rng.normal()]
    return Array.from({ length: 36 / stepM }, (_, i) => way * (i * stepM - 18))
      .filter(() => rng.uniform() > 0.05)
      .map((x) => ({ spot: [x, y], loggedX: x - lagReadings * way * stepM + offM }))
  })
  const survey = roadside(
    rows.map(({ spot }) => spot),
    seed,
  )
  rows.forEach(({ loggedX }, link) => (survey.rx[3 * link] = loggedX))
  return survey
}
