import { z } from 'zod'
import { singlePrecision, toShared } from '../../../common/arrays'
import { mean } from '../../../common/math'
import { cholesky, solveLower, solveUpper } from '../../../common/regress/cholesky'
import { float32Array } from '../../../common/schema'
import { logRangeDb, PATCH_WIDTH, PatchCovariances, type SiteCovariance } from './covariance'

/** One site's links, averaged over patches of ground. */
export interface SitePatches {
  /** Rows of `PATCH`. */
  patches: Float32Array
  gainDb: Float32Array
  links: Float32Array
}

/** Universal kriging in its dual form: a law, and a weight for each patch's covariance with the query. */
export const siteMapSchema = z.object({
  betaDb: z.number(),
  alpha: z.number(),
  patches: float32Array,
  weights: float32Array,
})
export type SiteMap = z.infer<typeof siteMapSchema>

/** The priors of a site's law. Its level is as good as free. */
const ALPHA = { mean: 2.5, sd: 1 }
const LEVEL_SD_DB = 30

/** The covariance's factor, and the gains' departures from the prior law, whitened by it. */
export function whiten(
  covariance: SiteCovariance,
  { patches, gainDb, links }: SitePatches,
  covariances: PatchCovariances,
): { factor: Float64Array; whitened: Float64Array; beyondDb: Float64Array; pivotDb: number; levelDb: number } {
  const count = gainDb.length
  const rangesDb = Float64Array.from(gainDb, (_, i) => logRangeDb(covariance, patches, i * PATCH_WIDTH))
  const [pivotDb, levelDb] = [mean(rangesDb), mean(gainDb)]
  const beyondDb = rangesDb.map((db) => db - pivotDb)
  const factor = new Float64Array(count * count)
  covariances.load(covariance, patches)
  for (let i = 0; i < count; i++) {
    const row = covariances.row(patches, i * PATCH_WIDTH, i + 1)
    const [level, slope] = [LEVEL_SD_DB ** 2, ALPHA.sd ** 2 * beyondDb[i]]
    for (let j = 0; j <= i; j++) factor[i * count + j] = row[j] + level + slope * beyondDb[j]
    factor[i * count + i] += covariance.nugget + covariance.fading / links[i]
  }
  const departuresDb = beyondDb.map((db, i) => gainDb[i] - levelDb + ALPHA.mean * db)
  return { factor, whitened: solveLower(cholesky(factor, count), departuresDb), beyondDb, pivotDb, levelDb }
}

export function fitSiteMap({ covariance, site }: { covariance: SiteCovariance; site: SitePatches }): SiteMap {
  const { factor, whitened, beyondDb, pivotDb, levelDb } = whiten(covariance, site, new PatchCovariances())
  const weights = solveUpper(factor, whitened)
  const alpha = ALPHA.mean - ALPHA.sd ** 2 * weights.reduce((sum, weight, i) => sum + weight * beyondDb[i], 0)
  const betaDb = levelDb + LEVEL_SD_DB ** 2 * weights.reduce((sum, weight) => sum + weight, 0) + alpha * pivotDb
  return { betaDb, alpha, patches: toShared(site.patches), weights: singlePrecision(weights) }
}

/** Gives a site's gain at a query, which is one row of `PATCH`. */
export function createMapReader(covariance: SiteCovariance): (map: SiteMap, query: Float32Array) => number {
  const covariances = new PatchCovariances()
  let loaded: SiteMap | undefined
  return (map, query) => {
    if (map !== loaded) covariances.load(covariance, map.patches, map.weights)
    loaded = map
    return map.betaDb - map.alpha * logRangeDb(covariance, query, 0) + covariances.weighed(query)
  }
}
