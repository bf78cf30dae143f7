import { isOnGivenGround } from '../../learn/draft/model'
import type { Model } from '../../model/model'
import { cellAt } from '../../world/grid'
import type { Spot } from './extent'
import type { MapRequest } from './types'

/** Below this evidence, nothing was measured along a path. */
export const UNKNOWN_EVIDENCE = 0.05

/**
 * The one test of whether a pixel is unknown, for the map, its figures and its exports: nothing was measured along the
 * path to it, or no measured link crossed its ground. The second doesn't apply to the sky over a UE, where what stands
 * under the pixel doesn't matter. A draft has measured nothing, and knows the ground that it was given.
 */
export function createUnknownTest(
  model: Model,
  { sites, fixed, heightM }: MapRequest,
): (spot: Spot, evidence: number) => boolean {
  if (model.method === 'draft') return ({ x, y }) => !isOnGivenGround(model, x, y)
  const { heights, network } = model
  const fromMasts = network?.end === fixed && network.sites.some(({ name }) => sites.some((site) => site.name === name))
  const overSky = !fromMasts && sites.every(({ z }) => z < heightM)
  return ({ x, y }, evidence) =>
    evidence < UNKNOWN_EVIDENCE || (!overSky && !(heights.heightM[cellAt(heights.grid, x, y)] > -Infinity))
}
