import { fastExp } from '../../../common/fast-exp'
import type { Expectation, Mixture, Moments, Observations } from './mixture'

/** Factors between ½ and 2 can be multiplied this many times, for one logarithm, without leaving a double's range. */
const BLOCK_LINKS = 512

const noMoments = (): Moments => ({ weight: 0, d: 0, y: 0, dd: 0, dy: 0, yy: 0 })

function addLink(sums: Moments, weight: number, d: number, y: number): void {
  sums.weight += weight
  sums.d += weight * d
  sums.y += weight * y
  sums.dd += weight * d * d
  sums.dy += weight * d * y
  sums.yy += weight * y * y
}

/** The moments of all links, or of each by its weight. */
export function momentsOf({ gainDb, logRangeDb }: Observations, weights?: Float64Array): Moments {
  const sums = noMoments()
  for (let link = 0; link < gainDb.length; link++)
    addLink(sums, weights ? weights[link] : 1, logRangeDb[link], gainDb[link])
  return sums
}

/** θ as the hot loop reads it. Always doubles, whatever their values, so that the loop is compiled once. */
const flatten = ({ laws, psi }: Mixture): Float64Array =>
  Float64Array.of(
    ...laws.flatMap(({ alpha, betaDb, sigmaDb }) => [alpha, betaDb, 0.5 / sigmaDb ** 2]),
    ...psi,
    Math.log(laws[1].sigmaDb / laws[0].sigmaDb),
  )

/** Adds one block of links to `first` and `slopes`, and returns its log-likelihood, less the second class's constant. */
function addBlock(
  { gainDb, logRangeDb, omegaDb }: Observations,
  start: number,
  theta: Float64Array,
  responsibility: Float64Array,
  first: Moments,
  slopes: Float64Array,
): number {
  // prettier-ignore
  const alpha1 = theta[0], beta1 = theta[1], precision1 = theta[2], alpha2 = theta[3], beta2 = theta[4], precision2 = theta[5],
    psi1 = theta[6], psi2 = theta[7], logSigmaRatio = theta[8]
  let logLikelihood = 0
  let product = 1
  for (let link = start, end = Math.min(start + BLOCK_LINKS, gainDb.length); link < end; link++) {
    const d = logRangeDb[link]
    const y = gainDb[link]
    const omega = omegaDb === null ? 0 : omegaDb[link]
    const residual1 = y + alpha1 * d - beta1
    const residual2 = y + alpha2 * d - beta2
    const misfit2 = precision2 * residual2 * residual2
    const priorOdds = -(psi2 * omega + psi1)
    const odds = priorOdds + logSigmaRatio + misfit2 - precision1 * residual1 * residual1

    // Each sigmoid comes from the side that can't overflow. Arithmetic picks the side: a branch would be a coin toss.
    const priorTail = fastExp(-Math.abs(priorOdds))
    const tail = fastExp(-Math.abs(odds))
    const priorScale = 1 / (1 + priorTail)
    const prior = (priorTail + +(priorOdds > 0) * (1 - priorTail)) * priorScale
    const z = (tail + +(odds > 0) * (1 - tail)) / (1 + tail)
    responsibility[link] = z

    // ln(π₁N₁ + π₂N₂) = ln N₂ + softplus(odds) − softplus(priorOdds), where softplus(x) = max(x, 0) + ln(1 + tail).
    logLikelihood += 0.5 * (odds + Math.abs(odds) - priorOdds - Math.abs(priorOdds)) - misfit2
    product *= (1 + tail) * priorScale

    addLink(first, z, d, y)
    const curvature = prior * (1 - prior)
    slopes[0] += z - prior
    slopes[1] += (z - prior) * omega
    slopes[2] += curvature
    slopes[3] += curvature * omega
    slopes[4] += curvature * omega * omega
  }
  return logLikelihood + Math.log(product)
}

/**
 * Writes the first class's responsibility for each link, eq. (23), and sums what the M-step needs in the same pass.
 * It works in log-odds, so no density underflows. `total` is `momentsOf(data)`: the second class has what the first leaves.
 */
export function eStep(data: Observations, total: Moments, mixture: Mixture, responsibility: Float64Array): Expectation {
  const count = data.gainDb.length
  const theta = flatten(mixture)
  const first = noMoments()
  const slopes = new Float64Array(5)
  let logLikelihood = -count * Math.log(mixture.laws[1].sigmaDb * Math.sqrt(2 * Math.PI))
  for (let start = 0; start < count; start += BLOCK_LINKS)
    logLikelihood += addBlock(data, start, theta, responsibility, first, slopes)

  const second = noMoments()
  for (const key of Object.keys(first) as (keyof Moments)[]) second[key] = total[key] - first[key]
  return {
    logLikelihood,
    moments: [first, second],
    gradient: [slopes[0], slopes[1]],
    hessian: [slopes[2], slopes[3], slopes[4]],
  }
}
