import type { HeightMap } from '../../learn/types'
import { type Footprints, indexFootprints, isInFootprint } from '../../world/footprint-index'
import { cellAt } from '../../world/grid'
import type { Spot } from './extent'
import type { CountedCoverage, MapRequest } from './types'

/** A learned height this far above a UE's is a building, not the map's error. */
const INDOOR_MARGIN_M = 2

export const isUnderLearnedRoof = ({ grid, heightM }: HeightMap, { x, y }: Spot, z: number): boolean =>
  heightM[cellAt(grid, x, y)] > z + INDOOR_MARGIN_M

/** A footprint with no height is taken for a building of three floors. */
const USUAL_ROOF_M = 10

/** What tells indoors from out. Null where the request doesn't ask, or nothing can tell. */
export function outdoorsBy(
  { outdoorOnly }: MapRequest,
  heights: HeightMap,
  buildings: Footprints | null,
): CountedCoverage['outdoorsBy'] {
  if (!outdoorOnly) return null
  if (buildings) return 'buildings'
  return heights.heightM.some((roofM) => roofM > INDOOR_MARGIN_M) ? 'learned obstacles' : null
}

/** Whether a pixel counts in the coverage figures. Known buildings tell indoors from out, or else learned obstacles. */
export function createCountedTest(
  { areas, outdoorOnly, heightM }: MapRequest,
  heights: HeightMap,
  buildings: Footprints | null,
): (spot: Spot) => boolean {
  const drawn = indexFootprints(areas)
  const inArea = ({ x, y }: Spot): boolean => areas.length === 0 || isInFootprint(drawn, x, y)
  if (!outdoorOnly) return inArea
  if (!buildings) return (spot) => inArea(spot) && !isUnderLearnedRoof(heights, spot, heightM)
  const built = indexFootprints(buildings)
  const isAbove = (roofM: number): boolean => (Number.isNaN(roofM) ? USUAL_ROOF_M : roofM) > Math.fround(heightM)
  return (spot) => inArea(spot) && !isInFootprint(built, spot.x, spot.y, isAbove)
}
