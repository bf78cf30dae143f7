import { dbToPower, powerToDb } from '../common/math'
import { type Predictions, signalsDbm } from '../learn/predictions'
import { coverageProbability } from './maps/coverage'
import type { Hop, HopBudget, Margin } from './results'
import type { PlaceRequest } from './types'

const THERMAL_NOISE_DBM_PER_HZ = -174

export const hopOf = (predictions: Predictions, link: number): Hop => ({
  gainDb: predictions.gainDb[link],
  gainSdDb: predictions.gainSdDb[link],
  rsrpDbm: predictions.rsrpDbm[link],
  pLos: predictions.pLos[link],
  evidence: predictions.evidence[link],
})

/** As on a map, it is the signal, and not what would be logged of it, that must reach the threshold. */
export const marginOf = (predictions: Predictions, link: number, thresholdDbm: number): Margin => ({
  marginDb: signalsDbm(predictions)[link] - thresholdDbm,
  probability: coverageProbability(predictions, link, thresholdDbm),
})

export const budgetOf = (predictions: Predictions, link: number, thresholdDbm: number): HopBudget => ({
  ...hopOf(predictions, link),
  ...marginOf(predictions, link, thresholdDbm),
})

/** What a hop gives if it is clear, and if it is blocked. */
type Outcomes = readonly [los: number, nlos: number]

export interface HopOutcomes {
  pLos: number
  gainDb: Outcomes
  rateMbps: Outcomes
  /** That it reaches the threshold. */
  chance: number
  /** Nearly that its mean level does: a smooth stand-in for `holds`, which a search can climb. */
  meanChance: number
}

/** A hop holds where it is likelier than not to reach the threshold. */
export const holds = (chance: number): boolean => chance >= 0.5

/** The part of a measurement's spread that `meanChance` keeps. Doubt about line of sight is kept whole. */
const MEAN_SPREAD = 0.05

/** With this as its second hop, a relay gives the most that its first allows. */
export const PERFECT_HOP: HopOutcomes = {
  pLos: 1,
  gainDb: [Infinity, Infinity],
  rateMbps: [Infinity, Infinity],
  chance: 1,
  meanChance: 1,
}

/** The rate is Shannon's for decode-and-forward, with half the time for each hop. It is 0 unless it is the score. */
export function createOutcomes(
  { score, thresholdDbm, budget }: PlaceRequest,
  surveyPowerDbm: number,
): (predictions: Predictions) => (link: number) => HopOutcomes {
  const noiseDbm = THERMAL_NOISE_DBM_PER_HZ + powerToDb(budget.bandwidthMhz * 1e6) + budget.noiseFigureDb
  const rateMbps = (rsrpDbm: number): number => {
    const snrDb = rsrpDbm - surveyPowerDbm + budget.totalPowerDbm + budget.otherGainDb - noiseDbm
    return score === 'rate' ? (budget.bandwidthMhz / 2) * Math.log2(1 + dbToPower(snrDb)) : 0
  }
  return (predictions) => {
    const { losSdDb, nlosSdDb, signalSdDb } = predictions
    const narrowed = (sdDb: Float32Array): Float32Array => sdDb.map((db) => MEAN_SPREAD * db)
    const means = {
      ...predictions,
      losSdDb: narrowed(losSdDb),
      nlosSdDb: narrowed(nlosSdDb),
      signalSdDb: signalSdDb && narrowed(signalSdDb),
    }
    return (link) => ({
      pLos: predictions.pLos[link],
      gainDb: [predictions.losGainDb[link], predictions.nlosGainDb[link]],
      rateMbps: [rateMbps(predictions.losRsrpDbm[link]), rateMbps(predictions.nlosRsrpDbm[link])],
      chance: coverageProbability(predictions, link, thresholdDbm),
      meanChance: coverageProbability(means, link, thresholdDbm),
    })
  }
}

/**
 * The mean, over the four ways the two hops can be LOS or not, of the weaker hop's value.
 * It is below the weaker of the two means, and so counts the risk of a shadow on either hop.
 */
export function expectedWeaker(a: HopOutcomes, b: HopOutcomes, of: 'gainDb' | 'rateMbps'): number {
  const given = (value: number): number => b.pLos * Math.min(value, b[of][0]) + (1 - b.pLos) * Math.min(value, b[of][1])
  return a.pLos * given(a[of][0]) + (1 - a.pLos) * given(a[of][1])
}
