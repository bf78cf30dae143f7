import { blockageAt, type BlockageMap } from '../../learn/paper/blockage/blockage-map'
import { normalCdf } from '../../common/math'
import type { HeightMap } from '../../learn/types'
import { cellAt } from '../../world/grid'
import type { GroundGrid } from '../../world/types'

/** The plane on which one coordinate of the model's frame is `atM`. */
export interface SlicePlane {
  axis: 'x' | 'y' | 'z'
  atM: number
}

export interface Slice extends SlicePlane {
  /** The ground it spans, or stands across. */
  grid: GroundGrid
  /** A vertical slice runs from the ground to this height. */
  topM: number
  /** West to east, or south to north where `axis` is x. */
  columns: number
  /** South to north, or upwards. */
  rows: number
  /** That the point is inside an obstacle. NaN where the survey says nothing. */
  probability: Float32Array
}

/** The paper's method has voxels; `auto` has only heights. */
interface Obstacles {
  heights: HeightMap
  blockage?: BlockageMap
}

const LEVELS = 120

/** A round height with some sky above every learned obstacle. */
export function sliceTopM({ heightM }: Pick<HeightMap, 'heightM'>): number {
  const tallestM = heightM.reduce((tallest, height) => (height > tallest ? height : tallest), 10)
  return 5 * Math.ceil((1.2 * tallestM) / 5)
}

/** The chance that the roof is above a point, taking a cell's height as normal about its mean. */
function roofAbove({ grid, heightM, heightSdM }: HeightMap, x: number, y: number, z: number): number {
  const cell = cellAt(grid, x, y)
  if (cell < 0 || Number.isNaN(heightM[cell])) return NaN
  return heightSdM[cell] > 0 ? normalCdf((heightM[cell] - z) / heightSdM[cell]) : Number(heightM[cell] > z)
}

/** The probability of blockage at the centre of each pixel of a plane through the model. */
export function blockageSlice({ heights, blockage }: Obstacles, { axis, atM }: SlicePlane): Slice {
  const { grid } = heights
  const topM = sliceTopM(heights)
  const columns = axis === 'x' ? grid.rows : grid.columns
  const rows = axis === 'z' ? grid.rows : LEVELS
  const probability = new Float32Array(columns * rows).map((_, pixel) => {
    const [across, up] = [(pixel % columns) + 0.5, Math.floor(pixel / columns) + 0.5]
    const x = axis === 'x' ? atM : grid.minX + across * grid.cellM
    const y = axis === 'y' ? atM : grid.minY + (axis === 'x' ? across : up) * grid.cellM
    const z = axis === 'z' ? atM : (up * topM) / LEVELS
    return blockage ? blockageAt(blockage, x, y, z) : roofAbove(heights, x, y, z)
  })
  return { axis, atM, grid, topM, columns, rows, probability }
}
