import { isOnGivenGround } from '../../learn/draft/model'
import type { HeightMap } from '../../learn/types'
import type { Model } from '../../model/model'
import { cellAt, forCellsIn, padBounds } from '../../world/grid'
import type { Spot } from './extent'
import type { MapRequest } from './types'

/** Below this evidence, nothing was measured along a path. */
export const UNKNOWN_EVIDENCE = 0.05

/** About a GNSS error. Without it, the finer a model's cells, the more of them would lie between two links. */
const NEAR_M = 5

/** A model whose links are all blocked has no heights, and still knows where they ran. A given building has a height. */
function isCrossed({ grid, heightM, lowestRayM }: HeightMap, { x, y }: Spot): boolean {
  // Most pixels' own cells are crossed.
  let crossed = !Number.isNaN(lowestRayM[cellAt(grid, x, y)] ?? NaN)
  if (crossed) return true
  forCellsIn(grid, padBounds({ minX: x, maxX: x, minY: y, maxY: y }, NEAR_M), (cell) => {
    crossed ||= !Number.isNaN(lowestRayM[cell]) || !Number.isNaN(heightM[cell])
  })
  return crossed
}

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
  return ({ x, y }, evidence) => evidence < UNKNOWN_EVIDENCE || (!overSky && !isCrossed(heights, { x, y }))
}
