import { logit } from '../common/math'
import { cellCount } from '../geo/grid'
import type { Links } from '../geo/types'
import { voxelCount, VoxelPath, type VoxelGrid } from './voxels'

/** The updating rates μ of eq. (34). LOS is below 0.5 and NLOS is not, so a column never gets likelier blocked with height. */
export interface Rates {
  muLos: number
  muNlos: number
}

/** The paper asks only for "above 0.5": space is blocked until a LOS link clears it. */
export const INITIAL_PROBABILITY = 0.6

/** Eq. (34) adds a constant to a voxel's log-odds, so they depend only on how many updates of each kind it has had. */
export function logOddsOfUpdates({ muLos, muNlos }: Rates): (losUpdates: number, nlosUpdates: number) => number {
  const [initial, perLos, perNlos] = [INITIAL_PROBABILITY, muLos, muNlos].map(logit)
  return (losUpdates, nlosUpdates) => initial + losUpdates * perLos + nlosUpdates * perNlos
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
  private readonly path: VoxelPath

  constructor(private readonly voxels: VoxelGrid) {
    this.lowestRayM = new Float32Array(cellCount(voxels.grid)).fill(Infinity)
    this.losMarks = new Int32Array(voxelCount(voxels))
    this.nlosMarks = new Int32Array(voxelCount(voxels))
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

  /** Calls `visit` with every voxel's counts so far. */
  forEach(visit: (voxel: number, losUpdates: number, nlosUpdates: number) => void): void {
    const { losMarks, nlosMarks } = this
    const { levels } = this.voxels
    for (let bottom = 0; bottom < losMarks.length; bottom += levels) {
      let losUpdates = 0
      let nlosUpdates = 0
      for (let voxel = bottom; voxel < bottom + levels; voxel++) nlosUpdates += nlosMarks[voxel]
      for (let voxel = bottom; voxel < bottom + levels; voxel++) {
        losUpdates += losMarks[voxel]
        visit(voxel, losUpdates, nlosUpdates)
        nlosUpdates -= nlosMarks[voxel]
      }
    }
  }
}
