import type { SlicePlane } from '../../../core/present/diagnostics/slice'
import type { HeightMap } from '../../../core/learn/types'
import type { GroundGrid } from '../../../core/world/types'
import { groundZ, type Stage } from './stage'

/** Lower obstacles are left out: they would bury the radio map, and they are below a handset anyway. */
export const LOWEST_SHOWN_M = 2.5
/** More cells are merged, which keeps a turn of the view smooth without a graphics card. */
const MOST_CELLS = 62_500

type Heights = Pick<HeightMap, 'grid' | 'heightM' | 'heightSdM'>

/** Each square of `factor` × `factor` cells becomes one with the mean of its known values. */
function pooled(values: Float32Array, fine: GroundGrid, coarse: GroundGrid, factor: number): Float32Array {
  const sums = new Float32Array(coarse.columns * coarse.rows)
  const counts = new Float32Array(sums.length)
  values.forEach((value, cell) => {
    if (Number.isNaN(value)) return
    const into = Math.floor(cell / fine.columns / factor) * coarse.columns + Math.floor((cell % fine.columns) / factor)
    sums[into] += value
    counts[into]++
  })
  return sums.map((sum, cell) => sum / counts[cell])
}

/** The heights on a grid that is coarse enough to draw. */
export function drawable(heights: Heights): Heights {
  const { grid: fine } = heights
  const factor = Math.ceil(Math.sqrt((fine.columns * fine.rows) / MOST_CELLS))
  if (factor === 1) return heights
  const [columns, rows] = [Math.ceil(fine.columns / factor), Math.ceil(fine.rows / factor)]
  const grid = { ...fine, cellM: fine.cellM * factor, columns, rows }
  const [heightM, heightSdM] = [heights.heightM, heights.heightSdM].map((values) => pooled(values, fine, grid, factor))
  return { grid, heightM, heightSdM }
}

/**
 * The columns to draw, with their tops on whole metres so that flat roofs merge; 0 for none.
 * Whatever would hide a slice, above it or to its south or east, is cut away.
 */
export function standingHeights({ grid, heightM }: Heights, cut: SlicePlane | null, stage?: Stage): Float32Array {
  return heightM.map((height, cell) => {
    const eastEdge = grid.minX + ((cell % grid.columns) + 1) * grid.cellM
    const southEdge = grid.minY + Math.floor(cell / grid.columns) * grid.cellM
    const hides = (cut?.axis === 'x' && eastEdge > cut.atM) || (cut?.axis === 'y' && southEdge < cut.atM)
    if (hides || !(height >= LOWEST_SHOWN_M)) return 0
    const groundM = stage ? groundZ(stage, eastEdge - grid.cellM / 2, southEdge + grid.cellM / 2) : 0
    // A little under a horizontal slice, or the two would flicker through each other.
    return Math.min(Math.round(height + groundM) - groundM, cut?.axis === 'z' ? 0.97 * cut.atM : Infinity)
  })
}
