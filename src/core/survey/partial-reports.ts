import { dbToPower, powerToDb } from '../common/math'
import type { Survey } from './types'

/** The most beams that any link of the survey reports. */
export function mostBeamsReported({ count, beamCount, powerDbm }: Survey): number {
  let most = 0
  for (let link = 0; link < count && most < beamCount; link++) {
    let reported = 0
    for (let i = link * beamCount; i < (link + 1) * beamCount; i++) if (!Number.isNaN(powerDbm[i])) reported++
    most = Math.max(most, reported)
  }
  return most
}

/**
 * Estimates the power of the beams that a report leaves out. They are weaker than its weakest beam and than
 * `limitMw`, but not zero: an array's side lobes fall with the square of their order, so power is taken to fall
 * with the square of a beam's rank.
 */
export function unreportedBeams(
  reported: number,
  beamCount: number,
  weakestMw: number,
  limitMw: number,
): { strongestMw: number; totalMw: number } {
  const next = reported + 1
  const strongestMw = Math.min(limitMw, weakestMw * (reported / next) ** 2)
  // The sum of (next / rank)² over the ranks next … beamCount, by the midpoint rule.
  return { strongestMw, totalMw: strongestMw * next * next * (1 / (next - 0.5) - 1 / (beamCount + 0.5)) }
}

/**
 * Writes a link's powers, with each unreported beam at the most it is likely to hold, and returns the strongest.
 * That is NaN for a link that heard nothing.
 */
export function readBeamsDbm(
  { powerDbm, beamCount }: Pick<Survey, 'powerDbm' | 'beamCount'>,
  link: number,
  out: Float64Array,
): number {
  let strongestDbm = -Infinity
  let weakestDbm = Infinity
  let reported = 0
  for (let beam = 0; beam < beamCount; beam++) {
    const dbm = (out[beam] = powerDbm[link * beamCount + beam])
    if (dbm > strongestDbm) strongestDbm = dbm
    if (dbm < weakestDbm) weakestDbm = dbm
    if (!Number.isNaN(dbm)) reported++
  }
  if (reported === 0) return NaN
  if (reported === beamCount) return strongestDbm
  const restDbm = powerToDb(unreportedBeams(reported, beamCount, dbToPower(weakestDbm), Infinity).strongestMw)
  for (let beam = 0; beam < beamCount; beam++) if (Number.isNaN(out[beam])) out[beam] = restDbm
  return strongestDbm
}
