import { clamp } from '../common/math'
import type { HeightMap } from '../learn/types'
import { footprintBounds } from '../world/buildings-shape'
import { listBoxes } from '../world/cell-lists'
import { cellAt, cellCount, forCellsIn, gridOver, smallestCellM } from '../world/grid'
import { groundHeightM } from '../world/terrain'
import type { Building, Point3, Terrain } from '../world/types'
import { baseHeightM, usualHeightM } from '../world/walls'
import { distanceToPolygonM } from './distance'
import { isUnderLearnedRoof } from './maps/counted'
import { boundsAround, centreOfCell, type Spot } from './maps/extent'
import type { Polygon } from './types'

/** The highest top within a radius of a spot, above the terrain's datum. It is −∞ where nothing stands. */
export type TopWithin = (x: number, y: number, radiusM: number) => number

/** A lower cell of the height map is bare ground, which the terrain shows better than a level cell does. */
const BARE_M = 0.5
/** Cells to the side of a block, whose highest top rules most of them out at once. */
const BLOCK = 8

/** Each cell stands at its height plus its standard deviation. Unknown ground counts for nothing. */
function topsOfCells({ grid, heightM, heightSdM }: HeightMap, terrain: Terrain | null): TopWithin {
  const { columns, rows, cellM } = grid
  const blocks = { ...grid, cellM: BLOCK * cellM, columns: Math.ceil(columns / BLOCK), rows: Math.ceil(rows / BLOCK) }
  const blockTopsM = new Float64Array(cellCount(blocks)).fill(-Infinity)
  const topsM = new Float64Array(heightM.length).fill(-Infinity)
  heightM.forEach((meanM, cell) => {
    const aboveM = Math.fround(meanM + (heightSdM[cell] || 0))
    if (!(aboveM >= BARE_M)) return
    const { x, y } = centreOfCell(grid, cell)
    const block = cellAt(blocks, x, y)
    topsM[cell] = aboveM + groundHeightM(terrain, x, y)
    blockTopsM[block] = Math.max(blockTopsM[block], topsM[cell])
  })
  return (x, y, radiusM) => {
    const [column, row, reach] = [(x - grid.minX) / cellM, (y - grid.minY) / cellM, radiusM / cellM]
    let topM = -Infinity
    forCellsIn(blocks, boundsAround([{ x, y }], radiusM), (block) => {
      if (blockTopsM[block] <= topM) return
      const west = BLOCK * (block % blocks.columns)
      const south = BLOCK * Math.floor(block / blocks.columns)
      const east = Math.min(columns - 1, west + BLOCK - 1, column + reach)
      const north = Math.min(rows - 1, south + BLOCK - 1, row + reach)
      for (let r = Math.max(south, Math.floor(row - reach)); r <= north; r++) {
        for (let c = Math.max(west, Math.floor(column - reach)); c <= east; c++) {
          if (topsM[r * columns + c] <= topM) continue
          if ((clamp(column, c, c + 1) - column) ** 2 + (clamp(row, r, r + 1) - row) ** 2 <= reach * reach)
            topM = topsM[r * columns + c]
        }
      }
    })
    return topM
  }
}

/** Flat-topped outlines. A city or a national file of zones has many, so each cell of a grid lists those near it. */
export function topsOfPrisms(prisms: readonly (Polygon & { topM: number })[]): TopWithin {
  if (prisms.length === 0) return () => -Infinity
  const bounds = footprintBounds(prisms)
  const grid = gridOver(bounds, smallestCellM(bounds, Math.max(16, 2 * prisms.length)))
  const boxes = prisms.map((prism) => footprintBounds([prism]))
  const { start, entries } = listBoxes(grid, boxes)
  return (x, y, radiusM) => {
    let topM = -Infinity
    forCellsIn(grid, boundsAround([{ x, y }], radiusM), (cell) => {
      for (let entry = start[cell]; entry < start[cell + 1]; entry++) {
        const prism = entries[entry]
        const { minX, minY, maxX, maxY } = boxes[prism]
        if (prisms[prism].topM <= topM || Math.max(minX - x, x - maxX, minY - y, y - maxY) > radiusM) continue
        if (distanceToPolygonM(prisms[prism], x, y) <= radiusM) topM = prisms[prism].topM
      }
    })
    return topM
  }
}

export interface Obstacles {
  topWithin: TopWithin
  /** By the given buildings, or without any, by the learned obstacles. */
  isIndoors(position: Point3): boolean
  indoorsBy: 'building' | 'learned obstacle'
  /** Whether the model knows what stands at a spot. */
  isKnown(spot: Spot): boolean
}

/** A position this little under a roof is on it. */
const ON_ROOF_M = 0.5

/** Given buildings count by their own outlines too, since the height map's cells cut their corners. */
export function createObstacles(
  heights: HeightMap,
  terrain: Terrain | null,
  buildings: readonly Building[] | null,
): Obstacles {
  const usualM = usualHeightM(buildings ?? [])
  const learned = topsOfCells(heights, terrain)
  const given = topsOfPrisms(
    (buildings ?? []).map((each) => ({
      rings: each.rings,
      topM: baseHeightM(each, terrain) + (each.heightM ?? usualM),
    })),
  )
  return {
    topWithin: (x, y, radiusM) => Math.max(learned(x, y, radiusM), given(x, y, radiusM)),
    isIndoors: ({ x, y, z }) =>
      buildings
        ? given(x, y, 0) > groundHeightM(terrain, x, y) + z + ON_ROOF_M
        : isUnderLearnedRoof(heights, { x, y }, z),
    indoorsBy: buildings ? 'building' : 'learned obstacle',
    isKnown: ({ x, y }) => !Number.isNaN(heights.heightM[cellAt(heights.grid, x, y)] ?? NaN),
  }
}
