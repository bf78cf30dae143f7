import { z } from 'zod'
import { buildKdTree } from '../../../common/kd-tree'
import { NeighbourSearch } from '../../../common/nearest'
import { quantile } from '../../../common/math'
import { float32Array } from '../../../common/schema'
import { boundsOf } from '../../../world/links'
import type { Links } from '../../../world/types'
import { denserEnd, type Split } from '../../validate/split'
import { covarianceSchema, Kriging } from './kriging'
import { NeighbourFinder } from './neighbours'
import { type FieldLayout, POINT, POINT_WIDTH, TERMS, writePoint } from './support'

const covariancesSchema = z.object({ residual: covarianceSchema, plain: covarianceSchema })

/** What the other stages left unexplained, kept to be kriged at new links. */
export const residualFieldSchema = z.object({
  layout: z.object({
    near: z.enum(['tx', 'rx']),
    farIsFixed: z.boolean(),
    originX: z.number(),
    originY: z.number(),
    mergeM: z.number().positive(),
    spacingM: z.number().positive(),
  }),
  covariances: covariancesSchema,
  /** Takes their place at a surveyed site. */
  siteCovariances: covariancesSchema.nullable(),
  /** Rows of `POINT`. */
  points: float32Array,
})
export type ResidualField = z.infer<typeof residualFieldSchema>

export function layoutFor(links: Links, split: Split): FieldLayout {
  const near = denserEnd(split)
  const groups = split[near]
  const farIsFixed = false
  const { minX: originX, minY: originY } = boundsOf(links)
  if (groups.kind === 'blocks')
    return { near, farIsFixed, originX, originY, mergeM: groups.sizeM / 5, spacingM: groups.sizeM / 5 }
  const places = Float32Array.from(
    groups.firstLink.flatMap((link) => [links[near][3 * link] - originX, links[near][3 * link + 1] - originY]),
  )
  const search = new NeighbourSearch(buildKdTree(places, 2), 3)
  const gapsM = groups.firstLink.map((_, i) => Math.sqrt(search.squaredDistances[search.find(places, 2 * i) - 1]))
  const spacingM = Math.max(1, quantile(gapsM, 0.5))
  return { near, farIsFixed, originX, originY, mergeM: spacingM / 4, spacingM }
}

/** Kriges a field at one link after another. */
export class FieldReader {
  /** After `read`: each of the `TERMS` in standard deviations, and the share of the variance that is left. */
  readonly terms = new Float64Array(TERMS)
  varianceLeft = NaN
  /** After `read`: the residual from the plain law. */
  plainDb = NaN
  private readonly finder: NeighbourFinder
  private readonly kriging: Kriging
  private readonly query = new Float32Array(POINT_WIDTH)

  constructor(private readonly field: ResidualField) {
    this.finder = new NeighbourFinder(field.layout, field.points)
    this.kriging = new Kriging(field.points)
  }

  read(links: Links, link: number, pLos: number, device: number, isAtSite: boolean): void {
    const { field, query, finder, kriging } = this
    const covariances = (isAtSite && field.siteCovariances) || field.covariances
    const { directional, place, pair, nugget } = covariances.residual
    writePoint(field.layout, links, link, query, 0)
    query[POINT.pLos] = pLos
    query[POINT.device] = device
    kriging.load(finder.ids, finder.find(query, 0, isAtSite || field.layout.farIsFixed), query, 0)
    kriging.solve(covariances.plain)
    this.plainDb = kriging.estimate(POINT.plain)
    kriging.solve(covariances.residual)
    for (let term = 0; term < TERMS; term++) this.terms[term] = kriging.estimate(POINT.residual + term)
    this.varianceLeft = kriging.variance / (directional + place + pair + nugget)
  }
}
