import { logNormalCdf } from '../common/math'
import type { PathLossLaw } from '../radio/types'
import type { Observations } from './observations'

type Gains = Pick<Observations, 'count' | 'gainDb' | 'ceilingDb' | 'logRangeDb'>

const LOG_ROOT_2PI = Math.log(2 * Math.PI) / 2
/** Stops a class from collapsing onto a few exact values. */
const MIN_SIGMA_DB = 0.5
/** A weak pull to a usual exponent, which decides only when the links all have much the same range. */
const USUAL_ALPHA = 2.5
const ALPHA_PULL = 10

/** ln p(gain | law), or ln P(gain < ceiling | law) for a link that heard nothing. */
export function logLikelihood(law: PathLossLaw, gains: Gains, link: number): number {
  const meanDb = law.betaDb - law.alpha * gains.logRangeDb[link]
  const gainDb = gains.gainDb[link]
  if (Number.isNaN(gainDb)) return logNormalCdf((gains.ceilingDb[link] - meanDb) / law.sigmaDb)
  const z = (gainDb - meanDb) / law.sigmaDb
  return -0.5 * z * z - Math.log(law.sigmaDb) - LOG_ROOT_2PI
}

/** The mean and variance of a standard normal, given that it is below `z`. */
export function lowerTailMoments(z: number): { mean: number; variance: number } {
  if (z > 8) return { mean: 0, variance: 1 }
  const mills = Math.exp(-0.5 * z * z - LOG_ROOT_2PI - logNormalCdf(z))
  return { mean: -mills, variance: Math.max(0, 1 - z * mills - mills * mills) }
}

/** One M-step: eq. (25) and (26), with silent links filled in from the `previous` law (Tobit), or left out without one. */
export function updateLaw(gains: Gains, weightOf: (link: number) => number, previous: PathLossLaw | null): PathLossLaw {
  let weights = 1e-9
  let sumX = 0
  let sumY = 0
  let sumXX = 0
  let sumXY = 0
  let sumYY = 0
  for (let link = 0; link < gains.count; link++) {
    const weight = weightOf(link)
    const x = gains.logRangeDb[link]
    let y = gains.gainDb[link]
    if (Number.isNaN(y)) {
      if (!previous) continue
      const meanDb = previous.betaDb - previous.alpha * x
      const tail = lowerTailMoments((gains.ceilingDb[link] - meanDb) / previous.sigmaDb)
      y = meanDb + previous.sigmaDb * tail.mean
      sumYY += weight * previous.sigmaDb ** 2 * tail.variance
    }
    weights += weight
    sumX += weight * x
    sumY += weight * y
    sumXX += weight * x * x
    sumXY += weight * x * y
    sumYY += weight * y * y
  }
  const spreadX = sumXX - (sumX * sumX) / weights
  const spreadXY = sumXY - (sumX * sumY) / weights
  const spreadY = sumYY - (sumY * sumY) / weights
  const alpha = (ALPHA_PULL * USUAL_ALPHA - spreadXY) / (spreadX + ALPHA_PULL)
  const variance = (spreadY + 2 * alpha * spreadXY + alpha * alpha * spreadX) / weights
  return { alpha, betaDb: (sumY + alpha * sumX) / weights, sigmaDb: Math.sqrt(Math.max(MIN_SIGMA_DB ** 2, variance)) }
}

/** The maximum-likelihood law of weighted links, some of which may have heard nothing. */
export function fitLaw(gains: Gains, weightOf: (link: number) => number): PathLossLaw {
  let law = updateLaw(gains, weightOf, null)
  if (!gains.gainDb.some(Number.isNaN)) return law
  for (let step = 0, change = Infinity; step < 100 && change > 0.005; step++) {
    const next = updateLaw(gains, weightOf, law)
    change = Math.abs(next.betaDb - law.betaDb) + Math.abs(next.sigmaDb - law.sigmaDb)
    law = next
  }
  return law
}
