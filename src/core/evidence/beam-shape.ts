import { chunkRanges, sharedArray } from '../common/arrays'
import { defineKernel, type WorkContext } from '../common/context'
import { dbToPower, powerToDb } from '../common/math'
import { createBeamPattern } from '../radio/beams'
import type { Antenna } from '../radio/types'
import type { Survey } from '../survey/types'

/** How each link's beam powers compare with a lone direct path's. NaN where nothing was heard. */
export interface BeamShapes {
  /** ln(1 − cos), for the cosine between the measured powers and the direct path's pattern. */
  mismatch: Float32Array
  /** The same on amplitudes, which weighs the weak beams more. */
  amplitudeMismatch: Float32Array
  /** The gain the link would have if its strongest beam held a lone direct path. The sensitivity cuts this one. */
  peakGainDb: Float32Array
  /** How far below the strongest beam the report reaches. */
  depthDb: Float32Array
}

interface ShapeTask {
  survey: Survey
  antenna: Antenna
  shapes: BeamShapes
  start: number
  end: number
}

/** Keeps the logarithm finite, and rounding in a report from looking like evidence. */
const MISMATCH_FLOOR = 1e-4

export const beamShapesKernel = defineKernel('beam-shapes', ({ survey, antenna, shapes, start, end }: ShapeTask) => {
  const { tx, rx, yawDeg, powerDbm, beamCount, radio } = survey
  const pattern = createBeamPattern(antenna)
  const ideal = new Float64Array(beamCount)
  for (let link = start, at = 3 * start; link < end; link++, at += 3) {
    pattern.gains(rx[at] - tx[at], rx[at + 1] - tx[at + 1], rx[at + 2] - tx[at + 2], yawDeg ? yawDeg[link] : 0, ideal)
    let strongestDbm = -Infinity
    let weakestDbm = Infinity
    let idealPeak = 1e-12
    for (let beam = 0; beam < beamCount; beam++) {
      const dbm = powerDbm[link * beamCount + beam]
      if (dbm > strongestDbm) strongestDbm = dbm
      if (dbm < weakestDbm) weakestDbm = dbm
      if (ideal[beam] > idealPeak) idealPeak = ideal[beam]
    }
    if (strongestDbm === -Infinity) strongestDbm = NaN
    const limit = dbToPower(weakestDbm - strongestDbm)
    let product = 0
    let measuredSquares = 0
    let idealSquares = 0
    let amplitudeProduct = 0
    let measuredSum = 0
    let idealSum = 0
    for (let beam = 0; beam < beamCount; beam++) {
      const expected = ideal[beam] / idealPeak
      const dbm = powerDbm[link * beamCount + beam]
      // An unreported beam is below the weakest reported one: it counts against the link only if it should be above.
      const measured = Number.isNaN(dbm) ? Math.min(expected, limit / 2) : dbToPower(dbm - strongestDbm)
      product += measured * expected
      measuredSquares += measured * measured
      idealSquares += expected * expected
      amplitudeProduct += Math.sqrt(measured * expected)
      measuredSum += measured
      idealSum += expected
    }
    shapes.mismatch[link] = Math.log(1 + MISMATCH_FLOOR - product / Math.sqrt(measuredSquares * idealSquares))
    shapes.amplitudeMismatch[link] = Math.log(1 + MISMATCH_FLOOR - amplitudeProduct / Math.sqrt(measuredSum * idealSum))
    shapes.peakGainDb[link] = strongestDbm - (radio.txPowerDbm ?? 0) - powerToDb(idealPeak)
    shapes.depthDb[link] = strongestDbm - weakestDbm
  }
})

/** Null for a survey without per-beam powers. */
export async function beamShapes(survey: Survey, context: WorkContext): Promise<BeamShapes | null> {
  const { antenna } = survey.radio
  if (!antenna || survey.beamCount === 1) return null
  const column = (): Float32Array => sharedArray(Float32Array, survey.count)
  const shapes = { mismatch: column(), amplitudeMismatch: column(), peakGainDb: column(), depthDb: column() }
  await context.map(
    beamShapesKernel,
    chunkRanges(survey.count, 25_000).map((range) => ({ survey, antenna, shapes, ...range })),
  )
  return shapes
}
