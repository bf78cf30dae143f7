import { mean, normalCdf, quantileOfSorted } from '../../common/math'
import { UNKNOWN_EVIDENCE } from './scale'
import type { Predictions } from '../../learn/predictions'
import type { Coverage, MapLayers } from './types'

const chanceAbove = (marginDb: number, sdDb: number): number =>
  sdDb > 0 ? normalCdf(marginDb / sdDb) : Number(marginDb >= 0)

/**
 * The probability that a link's measured RSRP reaches a threshold. LOS and NLOS are weighed apart: one normal curve
 * about their mean would put most of its weight on powers that neither outcome gives.
 */
export function coverageProbability(predictions: Predictions, link: number, thresholdDbm: number): number {
  const { pLos, losRsrpDbm, losSdDb, nlosRsrpDbm, nlosSdDb, bodyLoss } = predictions
  const chance = (neededDbm: number): number =>
    pLos[link] * chanceAbove(losRsrpDbm[link] - neededDbm, losSdDb[link]) +
    (1 - pLos[link]) * chanceAbove(nlosRsrpDbm[link] - neededDbm, nlosSdDb[link])
  if (!bodyLoss) return chance(thresholdDbm)
  return (1 - bodyLoss.share) * chance(thresholdDbm) + bodyLoss.share * chance(thresholdDbm + bodyLoss.depthDb)
}

function percentilesOf(values: Float32Array): number[] {
  const sorted = values.slice().sort()
  return Array.from({ length: 101 }, (_, percent) => quantileOfSorted(sorted, percent / 100))
}

const shareOf = (values: Float32Array, test: (value: number) => boolean): number =>
  values.reduce((count, value) => count + Number(test(value)), 0) / values.length

/** `meanProbability` stays that of the threshold the layers were made with. */
export function summariseCoverage(layers: MapLayers, pixelAreaM2: number, thresholdDbm: number): Coverage {
  const areaM2 = layers.rsrp_dbm.length * pixelAreaM2
  const coveredShare = shareOf(layers.rsrp_dbm, (rsrpDbm) => rsrpDbm >= thresholdDbm)
  return {
    thresholdDbm,
    areaM2,
    coveredM2: coveredShare * areaM2,
    coveredShare,
    meanProbability: mean(layers.p_coverage),
    unknownShare: shareOf(layers.evidence, (evidence) => evidence < UNKNOWN_EVIDENCE),
    percentiles: { gain_db: percentilesOf(layers.gain_db), rsrp_dbm: percentilesOf(layers.rsrp_dbm) },
  }
}
