import type { ErrorStats } from '../types'

/** Half the width of a normal's central 90 % interval, in standard deviations. */
export const Z_90 = 1.6449

/** Predicted minus measured, over the links where something was measured. */
export function errorStats(predictedDb: ArrayLike<number>, measuredDb: ArrayLike<number>): ErrorStats {
  let links = 0
  let sum = 0
  let sumSquares = 0
  let sumAbsolute = 0
  for (let i = 0; i < measuredDb.length; i++) {
    if (Number.isNaN(measuredDb[i])) continue
    const errorDb = predictedDb[i] - measuredDb[i]
    links++
    sum += errorDb
    sumSquares += errorDb * errorDb
    sumAbsolute += Math.abs(errorDb)
  }
  const divisor = Math.max(1, links)
  const meanErrorDb = sum / divisor
  const sdDb = Math.sqrt(Math.max(0, sumSquares / divisor - meanErrorDb ** 2))
  return { links, meanErrorDb, sdDb, rmseDb: Math.sqrt(sumSquares / divisor), maeDb: sumAbsolute / divisor }
}

/** The share of measurements within 1.645 standard deviations of their prediction. */
export function coverage90(
  predictedDb: ArrayLike<number>,
  sdDb: ArrayLike<number>,
  measuredDb: ArrayLike<number>,
): number {
  let links = 0
  let inside = 0
  for (let i = 0; i < measuredDb.length; i++) {
    if (Number.isNaN(measuredDb[i])) continue
    links++
    if (Math.abs(predictedDb[i] - measuredDb[i]) <= Z_90 * sdDb[i]) inside++
  }
  return inside / Math.max(1, links)
}

export interface LosScores {
  /** The share of links on the wrong side of 0.5. */
  errorRate: number
  /** Expected calibration error, over ten equal bins of probability. */
  calibrationError: number
}

/** Scores probabilities against true labels (1 LOS, 0 NLOS, −1 not given). Null if none is given. */
export function losScores(pLos: ArrayLike<number>, truth: ArrayLike<number>): LosScores | null {
  const excess = new Float64Array(10)
  let links = 0
  let wrong = 0
  for (let i = 0; i < truth.length; i++) {
    if (truth[i] < 0) continue
    links++
    if (pLos[i] >= 0.5 !== (truth[i] === 1)) wrong++
    excess[Math.min(9, Math.floor(pLos[i] * 10))] += pLos[i] - truth[i]
  }
  if (links === 0) return null
  return { errorRate: wrong / links, calibrationError: excess.reduce((sum, each) => sum + Math.abs(each), 0) / links }
}
