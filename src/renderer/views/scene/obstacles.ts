import type { HeightMap } from '../../../core/learn/types'
import type { GroundGrid } from '../../../core/world/types'

/** Lower obstacles are left out: they would bury the radio map, and they are below a handset anyway. */
export const LOWEST_SHOWN_M = 2.5
/** More cells are merged, which keeps a turn of the view smooth without a graphics card. */
const MOST_CELLS = 62_500

export type Heights = Pick<HeightMap, 'grid' | 'heightM' | 'heightSdM'>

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
