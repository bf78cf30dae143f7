import { InputError } from '../../../common/errors'
import { countText } from '../../../common/text'
import { cellCount, gridOver } from '../../../world/grid'
import { createTraversal } from '../../../world/traverse'
import type { Bounds, GroundGrid, Links } from '../../../world/types'

/** Equal boxes stacked on ground cells. Voxel `cell · levels + level` starts at the height floorM + level · levelM. */
export interface VoxelGrid {
  grid: GroundGrid
  floorM: number
  levelM: number
  /** The top level is above every survey link, and stands for all the sky over it. */
  levels: number
}

/** The space that a survey's links pass through. */
export interface Extent extends Bounds {
  minZ: number
  maxZ: number
}

const MAX_VOXELS = 20_000_000
/** A LOS link clears all of the voxel that holds a roof, so cubes would lose metres of every building. Levels cost little. */
const LEVELS_IN_SPAN = 40

export const voxelCount = ({ grid, levels }: VoxelGrid): number => cellCount(grid) * levels

export function extentOf({ tx, rx }: Links, bounds: Bounds): Extent {
  const extent = { ...bounds, minZ: 0, maxZ: 0 }
  for (let i = 2; i < tx.length; i += 3) {
    extent.minZ = Math.min(extent.minZ, tx[i], rx[i])
    extent.maxZ = Math.max(extent.maxZ, tx[i], rx[i])
  }
  return extent
}

function stack(extent: Extent, cellM: number): VoxelGrid {
  const spanM = Math.max(1, extent.maxZ - extent.minZ)
  const levelM = Math.min(cellM, spanM / LEVELS_IN_SPAN)
  return { grid: gridOver(extent, cellM), floorM: extent.minZ, levelM, levels: Math.floor(spanM / levelM) + 2 }
}

/** 0.1, 0.2, 0.3, 0.5, 1, 2 … m. */
const ROUND_SIZES_M = [0.1, 1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((decade) =>
  [1, 2, 3, 5].map((step) => Number((step * decade).toPrecision(1))),
)

/** The round cell sizes, finest first, that make at most `maxVoxels`. */
export const cellSizesWithin = (extent: Extent, maxVoxels: number): number[] =>
  ROUND_SIZES_M.filter((cellM) => voxelCount(stack(extent, cellM)) <= maxVoxels)

export function voxelsOver(extent: Extent, cellM: number): VoxelGrid {
  const voxels = stack(extent, cellM)
  if (voxelCount(voxels) <= MAX_VOXELS) return voxels
  const sides = [extent.maxX - extent.minX, extent.maxY - extent.minY, extent.maxZ - extent.minZ].map(Math.round)
  throw new InputError(
    `${cellM} m cells are too fine for this ${sides.join(' × ')} m space: they make ` +
      `${countText(voxelCount(voxels))} voxels, and the limit is ${countText(MAX_VOXELS)}. ` +
      `Use cells of ${cellSizesWithin(extent, MAX_VOXELS)[0]} m or more.`,
  )
}

/** The voxels on a link, found exactly: over each ground cell it crosses, a ray fills one unbroken run of levels. */
export class VoxelPath {
  /** The ground cells crossed, in order, and the fractions of the link at which it enters them. */
  readonly cells: Int32Array
  readonly enter: Float64Array
  private readonly walk: (x0: number, y0: number, x1: number, y1: number) => number
  /** The link's start and its rise, in levels. */
  private start = NaN
  private rise = NaN
  /** 1 if the link falls, so that it is lowest where it leaves a cell. */
  private falls = 0

  constructor(private readonly voxels: VoxelGrid) {
    ;({ cells: this.cells, enter: this.enter, walk: this.walk } = createTraversal(voxels.grid))
  }

  /** Follows a link, and returns how many ground cells it crosses. */
  follow({ tx, rx }: Links, link: number): number {
    const at = 3 * link
    const { floorM, levelM } = this.voxels
    this.start = (tx[at + 2] - floorM) / levelM
    this.rise = (rx[at + 2] - tx[at + 2]) / levelM
    this.falls = this.rise < 0 ? 1 : 0
    return this.walk(tx[at], tx[at + 1], rx[at], rx[at + 1])
  }

  /** The least height of the ray over the i-th cell crossed. */
  lowestM(i: number): number {
    return this.voxels.floorM + (this.start + this.rise * this.enter[i + this.falls]) * this.voxels.levelM
  }

  lowestVoxel(i: number): number {
    return this.voxelAt(i, this.enter[i + this.falls])
  }

  highestVoxel(i: number): number {
    return this.voxelAt(i, this.enter[i + 1 - this.falls])
  }

  private voxelAt(i: number, fraction: number): number {
    const { levels } = this.voxels
    const level = this.start + this.rise * fraction
    return this.cells[i] * levels + (level <= 0 ? 0 : level >= levels ? levels - 1 : level | 0)
  }
}
