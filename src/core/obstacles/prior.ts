import { mean } from '../common/math'
import { T } from './tune'
import type { Rng } from '../common/random'
import type { Box } from './box'

/** Of a length in metres: the mean and standard deviation of its logarithm. */
export interface LogNormal {
  mean: number
  sd: number
}

/** What obstacles are like, before any one of them is seen. */
export interface ObstaclePrior {
  side: LogNormal
  height: LogNormal
  /** How many boxes the area is expected to hold. */
  count: number
  leastSideM: number
  leastHeightM: number
  mostHeightM: number
}

/** Up to a constant: see `logScale`. */
export function logDensity({ mean, sd }: LogNormal, valueM: number): number {
  const log = Math.log(valueM)
  return -0.5 * ((log - mean) / sd) ** 2 - log
}

export const logScale = ({ sd }: LogNormal): number => -Math.log(sd * Math.sqrt(2 * Math.PI))

export const drawFrom = ({ mean, sd }: LogNormal, rng: Rng): number => Math.exp(mean + sd * rng.normal())

/** The starting prior counts as this many obstacles already seen. */
const PSEUDO_COUNT = 3

function updated(start: LogNormal, valuesM: number[], weights: number[]): LogNormal {
  const logs = valuesM.map(Math.log)
  const total = weights.reduce((sum, weight) => sum + weight, PSEUDO_COUNT)
  const mean = logs.reduce((sum, log, i) => sum + weights[i] * log, PSEUDO_COUNT * start.mean) / total
  const squares = logs.reduce((sum, log, i) => sum + weights[i] * (log - mean) ** 2, PSEUDO_COUNT * start.sd ** 2)
  return { mean, sd: Math.max(T.minsd, Math.sqrt(squares / total)) }
}

/**
 * Lets the obstacles found so far say what the rest are like (empirical Bayes). Larger ones count for more: otherwise
 * patches on a badly placed box would shrink the prior, which would then ask for more patches.
 */
export function learnPrior(start: ObstaclePrior, boxes: readonly Box[]): ObstaclePrior {
  const sizes = boxes.map((box) => (box.halfUM * box.halfVM) ** T.pw)
  const meanSize = mean(sizes)
  const weights = sizes.map((size) => size / meanSize)
  const sidesM = [...boxes.map((box) => 2 * box.halfUM), ...boxes.map((box) => 2 * box.halfVM)]
  const heightsM = boxes.map((box) => box.heightM)
  return {
    ...start,
    side: updated(start.side, sidesM, [...weights, ...weights]),
    height: updated(start.height, heightsM, weights),
    count: 0.9 * boxes.length + 0.1 * start.count,
  }
}
