import { mostBeamsReported } from '../../../survey/partial-reports'
import { chunkRanges, sharedArray } from '../../../common/arrays'
import { defineKernel, type WorkContext } from '../../../common/context'
import { dbToPower, powerToDb } from '../../../common/math'
import { type BeamPattern, patternOf } from '../../../radio/beams'
import { noiseFloorMw } from '../../../radio/noise'
import { PlatformDirection } from '../../../radio/orientation'
import type { Survey } from '../../../survey/types'

/** How each link's beam powers compare with a lone direct path's. NaN where too few beams were heard to say. */
export interface BeamShapes {
  /** ln(1 − cos), for the cosine between the measured powers and the direct path's pattern. */
  mismatch: Float32Array
  /** The same on amplitudes, which weighs the weak beams more. */
  amplitudeMismatch: Float32Array
  /** The gain the link would have if its strongest beam held a lone direct path. NaN where nothing was heard. */
  peakGainDb: Float32Array
}

interface ShapeTask {
  survey: Survey
  /** Compare only this many of the strongest beams, on the links that have them. Null compares all that there are. */
  rank: number | null
  shapes: BeamShapes
  start: number
  end: number
}

/** Keeps the logarithm finite, and rounding in a report from looking like evidence. */
const MISMATCH_FLOOR = 1e-4
/** A 5G report's four beams tell the classes apart almost as well as all of them. */
const TELLING_BEAMS = 4

/** Fills `top` with the largest values of a row, descending, and with −Infinity where it runs out. */
function takeStrongest(powerDbm: Float32Array, from: number, to: number, top: Float64Array): void {
  top.fill(-Infinity)
  for (let i = from; i < to; i++) {
    let slot = top.length - 1
    if (!(powerDbm[i] > top[slot])) continue
    for (; slot > 0 && powerDbm[i] > top[slot - 1]; slot--) top[slot] = top[slot - 1]
    top[slot] = powerDbm[i]
  }
}

export const beamShapesKernel = defineKernel('beam-shapes', ({ survey, rank, shapes, start, end }: ShapeTask) => {
  const { powerDbm, beamCount, radio } = survey
  const pattern = patternOf(radio) as BeamPattern
  const noiseMw = noiseFloorMw(radio)
  const direction = new PlatformDirection()
  const ideal = new Float64Array(beamCount)
  const top = new Float64Array(rank ?? 1)
  for (let link = start; link < end; link++) {
    const row = link * beamCount
    pattern.gains(direction.along(survey, link), ideal)
    takeStrongest(powerDbm, row, row + beamCount, top)
    let weakestDbm = Infinity
    let idealPeak = 1e-12
    for (let beam = 0; beam < beamCount; beam++) {
      if (powerDbm[row + beam] < weakestDbm) weakestDbm = powerDbm[row + beam]
      if (ideal[beam] > idealPeak) idealPeak = ideal[beam]
    }
    if (rank !== null) weakestDbm = top[rank - 1]
    shapes.peakGainDb[link] = top[0] === -Infinity ? NaN : top[0] - (radio.txPowerDbm ?? 0) - powerToDb(idealPeak)
    shapes.mismatch[link] = shapes.amplitudeMismatch[link] = NaN
    if (!Number.isFinite(weakestDbm)) continue

    const limit = dbToPower(weakestDbm - top[0])
    // A clear link shows its pattern standing on the noise.
    const noise = Math.min(1, noiseMw / dbToPower(top[0]))
    const power = { product: 0, measured: 0, ideal: 0 }
    const amplitude = { product: 0, measured: 0, ideal: 0 }
    for (let beam = 0; beam < beamCount; beam++) {
      const expected = noise + ((1 - noise) * ideal[beam]) / idealPeak
      const dbm = powerDbm[row + beam]
      // An unreported beam is below the weakest reported one: it counts against the link only if it should be above.
      const measured = dbm >= weakestDbm ? dbToPower(dbm - top[0]) : Math.min(expected, limit / 2)
      power.product += measured * expected
      power.measured += measured * measured
      power.ideal += expected * expected
      amplitude.product += Math.sqrt(measured * expected)
      amplitude.measured += measured
      amplitude.ideal += expected
    }
    shapes.mismatch[link] = mismatchOf(power)
    shapes.amplitudeMismatch[link] = mismatchOf(amplitude)
  }
})

const mismatchOf = (sums: { product: number; measured: number; ideal: number }): number =>
  Math.log(1 + MISMATCH_FLOOR - sums.product / Math.sqrt(sums.measured * sums.ideal + 1e-300))

/** Null for a survey without per-beam powers. */
export async function beamShapes(survey: Survey, context: WorkContext): Promise<BeamShapes | null> {
  if (!survey.radio.antenna || survey.beamCount === 1) return null
  const column = (): Float32Array => sharedArray(Float32Array, survey.count)
  const shapes = { mismatch: column(), amplitudeMismatch: column(), peakGainDb: column() }
  // A sensitivity leaves weak links fewer beams. Their shape must not give away their level, which EM counts apart.
  const rank = survey.powerDbm.includes(NaN) ? Math.max(1, Math.min(TELLING_BEAMS, mostBeamsReported(survey))) : null
  await context.map(
    beamShapesKernel,
    chunkRanges(survey.count, 25_000).map((range) => ({ survey, rank, shapes, ...range })),
  )
  return shapes
}
