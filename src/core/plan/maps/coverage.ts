import { indicesWhere, takeRows } from '../../common/arrays'
import { mean, normalCdf, quantileOfSorted } from '../../common/math'
import type { Predictions } from '../../learn/predictions'
import type { CountedCoverage, Coverage, MapLayers } from './types'
import { UNKNOWN_EVIDENCE } from './unknown'

const chanceAbove = (marginDb: number, sdDb: number): number =>
  sdDb > 0 ? normalCdf(marginDb / sdDb) : Number(marginDb >= 0)

/**
 * The probability that a link's measured RSRP reaches a threshold. LOS and NLOS are weighed apart: one normal curve
 * about their mean would put most of its weight on powers that neither outcome gives.
 */
export function coverageProbability(predictions: Predictions, link: number, thresholdDbm: number): number {
  const { pLos, losRsrpDbm, losSdDb, nlosRsrpDbm, nlosSdDb, bodyLoss, signalDbm, signalSdDb } = predictions
  // Near the floor, the two outcomes of a model that predicts readings are those of the receiver's noise.
  if (signalDbm && signalSdDb && signalDbm[link] < predictions.rsrpDbm[link] - 0.1)
    return chanceAbove(signalDbm[link] - thresholdDbm, signalSdDb[link])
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

type Counting = Pick<CountedCoverage, 'outdoorsBy'> & { pixelAreaM2: number; thresholdDbm: number }

function countCoverage(layers: MapLayers, { pixelAreaM2, thresholdDbm, outdoorsBy }: Counting): CountedCoverage {
  const { length } = layers.counted
  const counted = indicesWhere(length, (pixel) => layers.counted[pixel] === 1)
  const known = indicesWhere(length, (pixel) => layers.counted[pixel] === 1 && layers.unknown[pixel] === 0)
  const reaching = (pixels: Int32Array): number =>
    pixels.reduce((count, pixel) => count + +(layers.signal_dbm[pixel] >= thresholdDbm), 0)
  const covered = reaching(known)
  const share = (pixels: number): number => pixels / Math.max(1, counted.length)
  const cdf = (values: Float32Array): number[] => percentilesOf(takeRows(values, known))
  return {
    areaM2: counted.length * pixelAreaM2,
    outdoorsBy,
    coveredShare: share(covered),
    uncoveredShare: share(known.length - covered),
    unknownShare: share(counted.length - known.length),
    guessedShare: share(reaching(counted)),
    meanProbability: share(known.reduce((sum, pixel) => sum + layers.p_coverage[pixel], 0)),
    percentiles:
      known.length === 0
        ? null
        : {
            signal_dbm: cdf(layers.signal_dbm),
            sinr_db: cdf(layers.sinr_db),
            throughput_mbps: cdf(layers.throughput_mbps),
          },
  }
}

/** `meanProbability` stays that of the threshold the layers were made with. */
export function summariseCoverage(layers: MapLayers, counting: Counting): Coverage {
  const { pixelAreaM2, thresholdDbm } = counting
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
    counted: countCoverage(layers, counting),
  }
}
