import { Matrix, solve } from 'ml-matrix'
import { clamp, logNormalCdf } from '../../../common/math'
import type { PathLossLaw } from '../../../radio/types'
import type { LinkObservations } from './observations'

type Gains = Pick<LinkObservations, 'count' | 'gainDb' | 'ceilingDb' | 'logRangeDb'>
type AlphaPrior = { alpha: number; pull: number }

const LOG_ROOT_2PI = Math.log(2 * Math.PI) / 2
/** Stops a class from collapsing onto a few exact values. */
const MIN_SIGMA_DB = 0.5
const MAX_SIGMA_DB = 30
/** A weak pull to a usual exponent, which decides only when the links all have much the same range. */
const USUAL_ALPHA = 2.5
const ALPHA_PULL = 10
/** A class that is heard only beside its site would fit any steeper law as well, so one is held at this. */
const STEEPEST: AlphaPrior = { alpha: 4.5, pull: 1e9 }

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

/** A link's gain less a law. For one that heard nothing, what that is expected to have been. */
export function departureDb(law: PathLossLaw, gains: Gains, link: number): number {
  const meanDb = law.betaDb - law.alpha * gains.logRangeDb[link]
  if (!Number.isNaN(gains.gainDb[link])) return gains.gainDb[link] - meanDb
  return law.sigmaDb * lowerTailMoments((gains.ceilingDb[link] - meanDb) / law.sigmaDb).mean
}

/**
 * One Newton step on the censored (Tobit) likelihood, in Olsen's parameters (β, −α, 1) / σ, where it is concave.
 * EM's own step crawls when most of a class heard nothing.
 */
function newtonStep(
  gains: Gains,
  weightOf: (link: number) => number,
  { alpha, betaDb, sigmaDb }: PathLossLaw,
  prior: AlphaPrior,
): PathLossLaw {
  const theta = [betaDb / sigmaDb, -alpha / sigmaDb, 1 / sigmaDb]
  const gradient = new Float64Array(3)
  // The upper triangle, row by row.
  const curvature = new Float64Array(6)
  // A term whose standard score is θ · (−one, −x, y).
  const add = (one: number, x: number, y: number, slope: number, bend: number): void => {
    gradient[0] -= slope * one
    gradient[1] -= slope * x
    gradient[2] += slope * y
    curvature[0] += bend * one
    curvature[1] += bend * one * x
    curvature[2] -= bend * one * y
    curvature[3] += bend * x * x
    curvature[4] -= bend * x * y
    curvature[5] += bend * y * y
  }
  let heard = 1e-3
  for (let link = 0; link < gains.count; link++) {
    const weight = weightOf(link)
    const x = gains.logRangeDb[link]
    const silent = Number.isNaN(gains.gainDb[link])
    const y = silent ? gains.ceilingDb[link] : gains.gainDb[link]
    const z = (y - betaDb + alpha * x) / sigmaDb
    if (!silent) {
      heard += weight
      add(1, x, y, -weight * z, weight)
    } else if (z < 8) {
      const tail = lowerTailMoments(z)
      add(1, x, y, -weight * tail.mean, weight * (1 - tail.variance))
    }
  }
  add(0, 1, -prior.alpha, (-prior.pull * (alpha - prior.alpha)) / sigmaDb, prior.pull)
  gradient[2] += heard * sigmaDb
  curvature[5] += heard * sigmaDb ** 2

  const [a, b, c, d, e, f] = curvature
  const system = new Matrix([
    [a, b, c],
    [b, d, e],
    [c, e, f],
  ])
  const step = solve(system.add(Matrix.eye(3).mul(1e-6)), Matrix.columnVector([...gradient])).to1DArray()
  // No step may more than halve or double σ.
  const damping = Math.min(1, (0.5 * theta[2]) / Math.abs(step[2]))
  const [intercept, slope, precision] = theta.map((value, k) => value + damping * step[k])
  return {
    alpha: -slope / precision,
    betaDb: intercept / precision,
    sigmaDb: clamp(1 / precision, MIN_SIGMA_DB, MAX_SIGMA_DB),
  }
}

/** Eq. (25) and (26), on the links that were heard. */
function leastSquares(gains: Gains, weightOf: (link: number) => number): PathLossLaw {
  let weights = 1e-9
  let sumX = 0
  let sumY = 0
  let sumXX = 0
  let sumXY = 0
  let sumYY = 0
  for (let link = 0; link < gains.count; link++) {
    const x = gains.logRangeDb[link]
    const y = gains.gainDb[link]
    if (Number.isNaN(y)) continue
    const weight = weightOf(link)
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

/** The maximum-likelihood law of weighted links, some of which may have heard nothing. `start` saves steps. */
export function fitLaw(gains: Gains, weightOf: (link: number) => number, start?: PathLossLaw): PathLossLaw {
  if (!gains.gainDb.includes(NaN)) return leastSquares(gains, weightOf)
  const solveFrom = (law: PathLossLaw, prior: AlphaPrior): PathLossLaw => {
    for (let step = 0, change = Infinity; step < 30 && change > 0.05; step++) {
      const next = newtonStep(gains, weightOf, law, prior)
      change = Math.abs(next.betaDb - law.betaDb) + Math.abs(next.sigmaDb - law.sigmaDb)
      law = next
    }
    return law
  }
  const free = solveFrom(start ?? leastSquares(gains, weightOf), { alpha: USUAL_ALPHA, pull: ALPHA_PULL })
  return free.alpha > STEEPEST.alpha ? solveFrom(free, STEEPEST) : free
}
