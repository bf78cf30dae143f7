import type { HeightMap } from '../../learn/types'
import { footprintBounds, footprintContains } from '../../world/buildings-shape'
import { cellAt, cellCount, forCellsIn, gridOver, smallestCellM } from '../../world/grid'
import type { Building } from '../../world/types'
import type { Spot } from './extent'
import type { MapRequest } from './types'

/** A learned height this far above a UE's is a building, not the map's error. */
const INDOOR_MARGIN_M = 2

export const isUnderLearnedRoof = ({ grid, heightM }: HeightMap, { x, y }: Spot, z: number): boolean =>
  heightM[cellAt(grid, x, y)] > z + INDOOR_MARGIN_M

/** A footprint with no height is taken for a building of three floors. */
const USUAL_ROOF_M = 10

/** Whether a spot is in any of some outlines. A city has many, so each cell of a grid lists those that touch it. */
function createInsideTest(outlines: readonly Pick<Building, 'rings'>[]): (spot: Spot) => boolean {
  if (outlines.length === 0) return () => false
  const bounds = footprintBounds(outlines)
  const grid = gridOver(bounds, smallestCellM(bounds, 16 * outlines.length))
  const near = Array.from({ length: cellCount(grid) }, (): number[][][] => [])
  for (const outline of outlines) forCellsIn(grid, footprintBounds([outline]), (cell) => near[cell].push(outline.rings))
  return ({ x, y }) => near[cellAt(grid, x, y)]?.some((rings) => footprintContains(rings, x, y)) ?? false
}

/** Whether a pixel counts in the coverage figures. Known buildings tell indoors from out, or else learned obstacles. */
export function createCountedTest(
  { areas, outdoorOnly, heightM }: MapRequest,
  heights: HeightMap,
  buildings: readonly Building[] | null,
): (spot: Spot) => boolean {
  const inArea = areas.length > 0 ? createInsideTest(areas) : () => true
  if (!outdoorOnly) return inArea
  const indoors = buildings
    ? createInsideTest(buildings.filter((building) => (building.heightM ?? USUAL_ROOF_M) > heightM))
    : (spot: Spot) => isUnderLearnedRoof(heights, spot, heightM)
  return (spot) => inArea(spot) && !indoors(spot)
}
