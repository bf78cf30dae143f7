import { chunkRanges, sharedArray } from '../common/arrays'
import { defineKernel, type WorkContext } from '../common/context'
import { fastExp } from '../common/fast-exp'
import { dbToPower, powerToDb } from '../common/math'
import { rangeM } from '../world/links'
import { patternOf } from '../radio/beams'
import { noiseFloorMw, signalMw } from '../radio/noise'
import { PlatformDirection } from '../radio/orientation'
import type { Survey } from './types'
import { mostBeamsReported, unreportedBeams } from './partial-reports'

/** What classification needs to know of each link. */
export interface LinkFeatures {
  /** Measured gain y, eq. (17). NaN where nothing was heard. */
  gainDb: Float64Array
  /** D = 10·log10(range), eq. (9). */
  logRangeDb: Float64Array
  /** Beam power ratio ω, eq. (13). Null without per-beam powers; NaN where nothing was heard. */
  omegaDb: Float64Array | null
  /** The gain at which the direct path's beam would just reach the sensitivity. Null without a sensitivity. */
  ceilingDb: Float64Array | null
}

interface FeatureTask {
  survey: Survey
  /** The size of a full report, if it is known to be cut by rank. */
  reportSize: number
  features: LinkFeatures
  start: number
  end: number
}

const CHUNK_LINKS = 25_000

export const featuresKernel = defineKernel(
  'link-features',
  ({ survey, reportSize, features, start, end }: FeatureTask) => {
    const { powerDbm, beamCount, radio } = survey
    const { gainDb, logRangeDb, omegaDb, ceilingDb } = features
    const pattern = patternOf(radio)
    const direction = new PlatformDirection()
    const txPowerDbm = radio.txPowerDbm ?? 0
    const sensitivityDbm = radio.sensitivityDbm ?? Infinity
    const noiseMw = noiseFloorMw(radio)
    const noAntenna = { beam: 0, gain: 1, totalGain: 1 }

    for (let link = start; link < end; link++) {
      const direct = pattern ? pattern.best(direction.along(survey, link)) : noAntenna
      logRangeDb[link] = powerToDb(rangeM(survey, link))
      if (ceilingDb) ceilingDb[link] = sensitivityDbm - txPowerDbm - powerToDb(direct.gain)
      if (beamCount === 1) {
        gainDb[link] = powerDbm[link] - txPowerDbm - powerToDb(direct.gain)
        continue
      }

      let totalMw = 0
      let weakestDbm = Infinity
      let reported = 0
      for (let i = link * beamCount, last = i + beamCount; i < last; i++) {
        const dbm = powerDbm[i]
        if (Number.isNaN(dbm)) continue
        totalMw += fastExp(dbm * (Math.LN10 / 10))
        weakestDbm = Math.min(weakestDbm, dbm)
        reported++
      }
      let directDbm = powerDbm[link * beamCount + direct.beam]
      if (noiseMw > 0) {
        totalMw = signalMw(totalMw, reported * noiseMw)
        weakestDbm = powerToDb(signalMw(dbToPower(weakestDbm), noiseMw))
        directDbm = Math.min(powerToDb(totalMw), powerToDb(signalMw(dbToPower(directDbm), noiseMw)))
      }
      if (reported === 0) totalMw = NaN
      else if (reported < beamCount) {
        // A report with room to spare was cut by the sensitivity, so the beams it lacks are below that too.
        const limitDbm = reported < reportSize ? sensitivityDbm : Infinity
        const rest = unreportedBeams(reported, beamCount, dbToPower(weakestDbm), dbToPower(limitDbm))
        totalMw += rest.totalMw
        if (Number.isNaN(directDbm)) directDbm = powerToDb(rest.strongestMw)
      }
      const totalDbm = powerToDb(totalMw)
      gainDb[link] = totalDbm - powerToDb(direct.totalGain) - txPowerDbm
      if (omegaDb) omegaDb[link] = directDbm - totalDbm
    }
  },
)

/** With every beam reported these are the paper's y and ω; otherwise the missing beams' power is estimated. */
export async function linkFeatures(survey: Survey, context: WorkContext): Promise<LinkFeatures> {
  const { count, beamCount, radio } = survey
  const column = (): Float64Array => sharedArray(Float64Array, count)
  const features: LinkFeatures = {
    gainDb: column(),
    logRangeDb: column(),
    omegaDb: beamCount > 1 && radio.antenna ? column() : null,
    ceilingDb: radio.sensitivityDbm === null ? null : column(),
  }
  const reportSize = radio.sensitivityDbm === null ? 0 : mostBeamsReported(survey)
  context.progress(0, 'Measuring each link')
  await context.map(
    featuresKernel,
    chunkRanges(count, CHUNK_LINKS).map((range) => ({ survey, reportSize, features, ...range })),
  )
  return features
}
