import { sharedArray } from '../../../common/arrays'
import { logit, sigmoid } from '../../../common/math'
import type { HeightMap } from '../../types'
import { cellAt } from '../../../world/grid'
import { INITIAL_LOG_ODDS, type Rates, type UpdateCounts } from './updates'
import { voxelCount, type VoxelGrid } from './voxels'

/** The map of paper section III-B. */
export interface BlockageMap extends VoxelGrid {
  /** ln(p / (1 − p)) of each voxel's blockage probability p, eq. (34). */
  logOdds: Float32Array
  /** How many links updated each voxel, up to 255. */
  updates: Uint8Array
}

export function buildMap(voxels: VoxelGrid, { los, nlos }: UpdateCounts, { muLos, muNlos }: Rates): BlockageMap {
  const logOdds = sharedArray(Float32Array, voxelCount(voxels))
  const updates = sharedArray(Uint8Array, voxelCount(voxels))
  const [perLos, perNlos] = [logit(muLos), logit(muNlos)]
  for (let voxel = 0; voxel < logOdds.length; voxel++) {
    logOdds[voxel] = INITIAL_LOG_ODDS + los[voxel] * perLos + nlos[voxel] * perNlos
    updates[voxel] = Math.min(255, los[voxel] + nlos[voxel])
  }
  return { ...voxels, logOdds, updates }
}

/** The blockage probability at a point; NaN where no link updated it. */
export function blockageAt(
  { grid, floorM, levelM, levels, logOdds, updates }: BlockageMap,
  x: number,
  y: number,
  z: number,
): number {
  const cell = cellAt(grid, x, y)
  const voxel = cell * levels + Math.min(levels - 1, Math.max(0, Math.floor((z - floorM) / levelM)))
  return cell >= 0 && updates[voxel] > 0 ? sigmoid(logOdds[voxel]) : NaN
}

/**
 * The top of each column's blocked voxels, which always stand in one stack on the floor. The spread reads a voxel's
 * probability as the chance that the roof is above it, and adds the width of a level.
 */
export function summariseHeights(
  { grid, floorM, levelM, levels, logOdds }: BlockageMap,
  lowestRayM: Float32Array,
): HeightMap {
  const unknown = (): Float32Array => sharedArray(Float32Array, lowestRayM.length).fill(NaN)
  const heights = { grid, heightM: unknown(), heightSdM: unknown(), lowestRayM: unknown() }
  for (let cell = 0; cell < lowestRayM.length; cell++) {
    if (lowestRayM[cell] === Infinity) continue
    let blocked = 0
    let mean = 0
    let meanSquare = 0
    for (let level = 0; level < levels - 1; level++) {
      const probability = sigmoid(logOdds[cell * levels + level])
      if (logOdds[cell * levels + level] > 0) blocked++
      mean += probability
      meanSquare += (2 * level + 1) * probability
    }
    heights.heightM[cell] = Math.max(0, floorM + blocked * levelM)
    heights.heightSdM[cell] = levelM * Math.sqrt(Math.max(0, meanSquare - mean * mean) + 1 / 12)
    heights.lowestRayM[cell] = lowestRayM[cell]
  }
  return heights
}
