import { singlePrecision, toShared } from '../../../common/arrays'
import { logNormalCdf, mean } from '../../../common/math'
import { solveUpper } from '../../../common/regress/cholesky'
import { lowerTailMoments } from '../evidence/censored-law'
import { logRangeDb, PATCH_WIDTH, PatchCovariances, type SiteCovariance } from './covariance'
import type { SiteMap } from './site-map'

export interface CeilingsTask {
  covariance: SiteCovariance
  /** Rows of `PATCH`. Those that are held at 0 come first, and there is at least one. */
  patches: Float32Array
  /** What the map is under at each patch. NaN where it is 0. */
  ceilingsDb: Float32Array
  /** The standard deviation of a ceiling. */
  slackDb: number
  /** The multiples of the covariance that are held possible. */
  scales: number[]
}

/** The prior spread of the map's exponent, about 0. */
const ALPHA_SD = 1

/**
 * Each ceiling in turn is replaced by the normal reading that would move its patch as much, while the prior is factored
 * row by row: one sweep of expectation propagation. The weights are for `prior` as it is given, without its scale.
 */
function sweep(
  prior: Float64Array,
  scale: number,
  { covariance, ceilingsDb, slackDb }: CeilingsTask,
): { weights: Float64Array; logChance: number } {
  const count = ceilingsDb.length
  const [factor, whitened] = [new Float64Array(count * count), new Float64Array(count)]
  let logChance = 0
  for (let i = 0; i < count; i++) {
    let meanDb = 0
    let variance = scale * prior[i * count + i]
    for (let j = 0; j < i; j++) {
      let sum = scale * prior[i * count + j]
      for (let k = 0; k < j; k++) sum -= factor[i * count + k] * factor[j * count + k]
      const entry = (factor[i * count + j] = sum / factor[j * count + j])
      meanDb += entry * whitened[j]
      variance -= entry * entry
    }
    const isHeld = Number.isNaN(ceilingsDb[i])
    const spreadDb = Math.sqrt(Math.max(0, variance) + (isHeld ? covariance.nugget : slackDb ** 2))
    const score = ((isHeld ? 0 : ceilingsDb[i]) - meanDb) / spreadDb
    const moments = isHeld ? { mean: score, variance: 0 } : lowerTailMoments(score)
    if (!isHeld) logChance += logNormalCdf(score)
    const learned = Math.sqrt(Math.max(1e-12, 1 - moments.variance))
    factor[i * count + i] = spreadDb / learned
    whitened[i] = moments.mean / learned
  }
  return { weights: solveUpper(factor, whitened).map((weight) => scale * weight), logChance }
}

/**
 * Kriging with inequalities. Under a wide prior, even ceilings that 0 keeps to would push the map far down. So each scale
 * counts by the chance that it gives the ceilings.
 */
export function mapUnderCeilings(task: CeilingsTask): SiteMap {
  const { covariance, patches, ceilingsDb, scales } = task
  const count = ceilingsDb.length
  const rangesDb = Float64Array.from(ceilingsDb, (_, i) => logRangeDb(covariance, patches, i * PATCH_WIDTH))
  const pivotDb = mean(rangesDb.filter((_, i) => Number.isNaN(ceilingsDb[i])))
  const beyondDb = rangesDb.map((db) => db - pivotDb)
  const covariances = new PatchCovariances()
  covariances.load(covariance, patches)
  const prior = new Float64Array(count * count)
  for (let i = 0; i < count; i++) {
    const row = covariances.row(patches, i * PATCH_WIDTH, i + 1)
    for (let j = 0; j <= i; j++) prior[i * count + j] = row[j] + ALPHA_SD ** 2 * beyondDb[i] * beyondDb[j]
  }

  const fits = scales.map((scale) => sweep(prior, scale, task))
  const likeliest = Math.max(...fits.map(({ logChance }) => logChance))
  const shares = fits.map(({ logChance }) => Math.exp(logChance - likeliest))
  const total = shares.reduce((sum, share) => sum + share)
  const weights = beyondDb.map((_, i) => fits.reduce((sum, fit, k) => sum + shares[k] * fit.weights[i], 0) / total)
  const alpha = -(ALPHA_SD ** 2) * weights.reduce((sum, weight, i) => sum + weight * beyondDb[i], 0)
  return { betaDb: alpha * pivotDb, alpha, patches: toShared(patches), weights: singlePrecision(weights) }
}
