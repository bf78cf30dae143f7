import { MIN_SIGMA_DB } from './m-step'
import type { Mixture } from './mixture'

/**
 * θ as a vector in which a law's slope and level are nearly uncorrelated: the level is taken at the mean range
 * `pivotDb`, not at 1 m.
 */
const toVector = ({ laws, psi }: Mixture, pivotDb: number): number[] => [
  ...laws.flatMap(({ alpha, betaDb, sigmaDb }) => [alpha, betaDb - alpha * pivotDb, sigmaDb]),
  ...psi,
]

function toMixture(vector: number[], pivotDb: number): Mixture {
  const [first, second] = [0, 3].map((at) => ({
    alpha: vector[at],
    betaDb: vector[at + 1] + vector[at] * pivotDb,
    sigmaDb: Math.max(MIN_SIGMA_DB, vector[at + 2]),
  }))
  return { laws: [first, second], psi: [vector[6], vector[7]] }
}

/**
 * Leaps ahead along three successive EM iterates, by the squared extrapolation (SQUAREM) of Varadhan and Roland.
 * A leap of length 1 is the third iterate itself.
 */
export function extrapolate(
  iterates: [Mixture, Mixture, Mixture],
  pivotDb: number,
  longestLeap: number,
): { mixture: Mixture; leap: number } {
  const [first, second, third] = iterates.map((mixture) => toVector(mixture, pivotDb))
  const step = first.map((value, i) => second[i] - value)
  const bend = step.map((value, i) => third[i] - second[i] - value)
  const leap = Math.min(longestLeap, Math.max(1, Math.hypot(...step) / Math.hypot(...bend) || 1))
  return {
    mixture: toMixture(
      first.map((value, i) => value + 2 * leap * step[i] + leap * leap * bend[i]),
      pivotDb,
    ),
    leap,
  }
}
