import { z } from 'zod'
import { buildKdTree } from '../../../common/kd-tree'
import { NeighbourSearch } from '../../../common/nearest'
import { quantile } from '../../../common/math'
import { float32Array } from '../../../common/schema'
import { boundsOf } from '../../../world/links'
import { denserEnd } from '../../validate/split'
import { type FitInput, wantsSiteMaps } from '../stage'
import { covarianceSchema } from './kriging'
import { ordersSchema } from './neighbours'
import type { FieldLayout } from './support'

const covariancesSchema = z.object({ residual: covarianceSchema, plain: covarianceSchema })

/** What the other stages left unexplained, kept to be kriged at new links. */
export const residualFieldSchema = z.object({
  layout: z.object({
    near: z.enum(['tx', 'rx']),
    farIsFixed: z.boolean(),
    byDevice: z.boolean().default(false),
    originX: z.number(),
    originY: z.number(),
    mergeM: z.number().positive(),
    spacingM: z.number().positive(),
    tileM: z.number().min(0).default(0),
  }),
  covariances: covariancesSchema,
  /** Takes their place at a surveyed site. */
  siteCovariances: covariancesSchema.nullable(),
  /** Rows of `POINT`. */
  points: float32Array,
  /** The variance of the plain residual among each point's links. */
  scatter: float32Array.nullable().default(null),
  orders: ordersSchema.default({}),
})
export type ResidualField = z.infer<typeof residualFieldSchema>

/** A route is merged this much finer where site maps carry the wide shadows, and leave the nearest metres to the field. */
const FINER_BESIDE_SITE_MAPS = 3

export function layoutFor(input: FitInput): FieldLayout {
  const { links, split } = input
  const near = denserEnd(split)
  const groups = split[near]
  const { minX: originX, minY: originY } = boundsOf(links)
  const common = {
    near,
    farIsFixed: false,
    byDevice: links[`${near === 'tx' ? 'rx' : 'tx'}Ids`] !== null,
    originX,
    originY,
  }
  if (groups.kind === 'blocks') {
    const spacingM = groups.sizeM / 5
    const mergeM = wantsSiteMaps(input) ? spacingM / FINER_BESIDE_SITE_MAPS : spacingM
    return { ...common, mergeM, spacingM, tileM: spacingM }
  }
  const places = Float32Array.from(
    groups.firstLink.flatMap((link) => [links[near][3 * link] - originX, links[near][3 * link + 1] - originY]),
  )
  const search = new NeighbourSearch(buildKdTree(places, 2), 3)
  const gapsM = groups.firstLink.map((_, i) => Math.sqrt(search.squaredDistances[search.find(places, 2 * i) - 1]))
  const spacingM = Math.max(1, quantile(gapsM, 0.5))
  return { ...common, mergeM: spacingM / 4, spacingM, tileM: spacingM }
}
