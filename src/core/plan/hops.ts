import { dbToPower, powerToDb } from '../common/math'
import { coverageProbability } from './maps/coverage'
import type { Predictions } from '../learn/predictions'
import type { Hop, LinkBudget, PlaceRequest } from './types'

const THERMAL_NOISE_DBM_PER_HZ = -174

export const hopOf = (predictions: Predictions, link: number): Hop => ({
  gainDb: predictions.gainDb[link],
  gainSdDb: predictions.gainSdDb[link],
  rsrpDbm: predictions.rsrpDbm[link],
  pLos: predictions.pLos[link],
  evidence: predictions.evidence[link],
})

/** What a relay position gives one UE, from the predictions of its two hops. Higher is better. */
export type UeScore = (predictions: Predictions, backhaul: number, access: number) => number

/**
 * The mean, over the four ways the two hops can be LOS or not, of the weaker hop's `value`.
 * It is below the weaker of the two means, and so counts the risk of a shadow on either hop.
 */
const expectedWeaker =
  (of: 'GainDb' | 'RsrpDbm', value: (db: number) => number): UeScore =>
  (predictions, a, b) => {
    const { pLos, [`los${of}` as const]: clear, [`nlos${of}` as const]: blocked } = predictions
    const clearB = value(clear[b])
    const blockedB = value(blocked[b])
    const given = (valueA: number): number =>
      pLos[b] * Math.min(valueA, clearB) + (1 - pLos[b]) * Math.min(valueA, blockedB)
    return pLos[a] * given(value(clear[a])) + (1 - pLos[a]) * given(value(blocked[a]))
  }

export const weakerHopGain: UeScore = expectedWeaker('GainDb', (gainDb) => gainDb)

/** Shannon's rate for decode-and-forward, with half the time for each hop [Mbit/s]. */
function relayRate(budget: LinkBudget, surveyPowerDbm: number): UeScore {
  const noiseDbm = THERMAL_NOISE_DBM_PER_HZ + powerToDb(budget.bandwidthMhz * 1e6) + budget.noiseFigureDb
  return expectedWeaker('RsrpDbm', (rsrpDbm) => {
    const snrDb = rsrpDbm - surveyPowerDbm + budget.totalPowerDbm + budget.otherGainDb - noiseDbm
    return (budget.bandwidthMhz / 2) * Math.log2(1 + dbToPower(snrDb))
  })
}

export function ueScoreFor({ score, thresholdDbm, budget }: PlaceRequest, surveyPowerDbm: number): UeScore {
  if (score === 'gain') return weakerHopGain
  if (score === 'rate') return relayRate(budget, surveyPowerDbm)
  return (predictions, backhaul, access) =>
    100 *
    coverageProbability(predictions, backhaul, thresholdDbm) *
    coverageProbability(predictions, access, thresholdDbm)
}
