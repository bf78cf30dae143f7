import { logit } from '../../../common/math'
import { cellCount } from '../../../world/grid'
import type { Links } from '../../../world/types'
import { voxelCount, VoxelPath, type VoxelGrid } from './voxels'

/** The updating rates μ of eq. (34). LOS is below 0.5 and NLOS is not, so a column never gets likelier blocked with height. */
export interface Rates {
  muLos: number
  muNlos: number
}

/** The paper asks only for "above 0.5": space is blocked until a LOS link clears it. */
export const INITIAL_LOG_ODDS = logit(0.6)

/** How many links of each class updated each voxel. Eq. (34) adds logit(μ) to the log-odds, so order is immaterial. */
export interface UpdateCounts {
  los: Int32Array
  nlos: Int32Array
}

/**
 * Counts each voxel's updates. A LOS link updates the voxels on and above its path, an NLOS link those on and below.
 * Only the voxel where each such run begins is marked; a running sum up or down the column gives the rest.
 */
export class UpdateCounter {
  /** The least height of any added link over each ground cell; Infinity where none crossed. */
  readonly lowestRayM: Float32Array
  private readonly losMarks: Int32Array
  private readonly nlosMarks: Int32Array
  private readonly counts: UpdateCounts
  private readonly path: VoxelPath

  constructor(private readonly voxels: VoxelGrid) {
    this.lowestRayM = new Float32Array(cellCount(voxels.grid)).fill(Infinity)
    this.losMarks = new Int32Array(voxelCount(voxels))
    this.nlosMarks = new Int32Array(voxelCount(voxels))
    this.counts = { los: this.losMarks.slice(), nlos: this.nlosMarks.slice() }
    this.path = new VoxelPath(voxels)
  }

  /** Adds those of `rows` whose responsibility for their own class is at least `lambda` and below `belowLambda`. */
  add(links: Links, rows: Int32Array, pLos: Float64Array, lambda: number, belowLambda = Infinity): void {
    const { path, losMarks, nlosMarks, lowestRayM } = this
    for (let row = 0; row < rows.length; row++) {
      const los = pLos[row] > 0.5
      const responsibility = los ? pLos[row] : 1 - pLos[row]
      if (responsibility < lambda || responsibility >= belowLambda) continue
      const crossed = path.follow(links, rows[row])
      for (let i = 0; i < crossed; i++) {
        if (los) losMarks[path.lowestVoxel(i)]++
        else nlosMarks[path.highestVoxel(i)]++
        const heightM = path.lowestM(i)
        if (heightM < lowestRayM[path.cells[i]]) lowestRayM[path.cells[i]] = heightM
      }
    }
  }

  /** The counts so far. The next call overwrites them. */
  count(): UpdateCounts {
    const { losMarks, nlosMarks } = this
    const { los, nlos } = this.counts
    const { levels } = this.voxels
    for (let bottom = 0; bottom < los.length; bottom += levels) {
      for (let up = bottom, down = bottom + levels - 1, fromBelow = 0, fromAbove = 0; down >= bottom; up++, down--) {
        los[up] = fromBelow += losMarks[up]
        nlos[down] = fromAbove += nlosMarks[down]
      }
    }
    return this.counts
  }
}
