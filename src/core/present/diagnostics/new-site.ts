import type { Validation } from '../../learn/types'

/** Which of a planner's two questions the main figures answer, and the answer to the other. */
export function newSiteSentences({ split, newSite }: Pick<Validation, 'split' | 'newSite'>): string {
  if (!newSite) return 'The error from a new position was not measured apart.'
  if (newSite.split === split) return 'These figures are for positions that were never surveyed.'
  const { rmseDb, coverage90, baselines } = newSite
  return (
    `These figures are for the surveyed sites. From a new position the RMSE is ${rmseDb.toFixed(1)} dB ` +
    `(kNN ${baselines.knn.rmseDb.toFixed(1)} dB), with ${Math.round(100 * coverage90)} % inside the interval.`
  )
}
