import { sharedArray } from '../common/arrays'
import { clamp, sigmoid } from '../common/math'
import { earthBulgeM } from './earth'
import type { Links, Point3, Terrain } from './types'

/** The ground's height at a spot, bilinear between the cells' centres. Beyond the grid, its edge carries on. */
export function groundHeightM(terrain: Terrain | null, x: number, y: number): number {
  if (!terrain) return 0
  const { grid, heightM } = terrain
  const across = clamp((x - grid.minX) / grid.cellM - 0.5, 0, grid.columns - 1)
  const up = clamp((y - grid.minY) / grid.cellM - 0.5, 0, grid.rows - 1)
  const column = Math.floor(across)
  const row = Math.floor(up)
  const cell = row * grid.columns + column
  const east = across > column ? 1 : 0
  const north = up > row ? grid.columns : 0
  const southM = heightM[cell] + (across - column) * (heightM[cell + east] - heightM[cell])
  const northM = heightM[cell + north] + (across - column) * (heightM[cell + north + east] - heightM[cell + north])
  return southM + (up - row) * (northM - southM)
}

export function heightRangeOf({ heightM }: Terrain): { lowestM: number; highestM: number } {
  let [lowestM, highestM] = [Infinity, -Infinity]
  for (let cell = 0; cell < heightM.length; cell++) {
    if (heightM[cell] < lowestM) lowestM = heightM[cell]
    if (heightM[cell] > highestM) highestM = heightM[cell]
  }
  return { lowestM, highestM }
}

/** The same links with z above the terrain's datum, as ranges, beams and rays need it. Users only see z above ground. */
export function onTerrain<Ends extends Links>(links: Ends, terrain: Terrain | null): Ends {
  if (!terrain) return links
  const lifted = (ends: Float64Array): Float64Array => {
    const out = sharedArray(Float64Array, ends.length)
    out.set(ends)
    for (let at = 0; at < out.length; at += 3) out[at + 2] += groundHeightM(terrain, out[at], out[at + 1])
    return out
  }
  return { ...links, tx: lifted(links.tx), rx: lifted(links.rx) }
}

/** `onTerrain` for one position. */
export const pointOnTerrain = ({ x, y, z }: Point3, terrain: Terrain | null): Point3 => ({
  x,
  y,
  z: z + groundHeightM(terrain, x, y),
})

export const MOST_PROFILE_STEPS = 256

/** Into how many equal steps a path's ground is cut: about one for each cell. */
export const profileSteps = ({ grid }: Terrain, groundM: number): number =>
  clamp(Math.ceil(groundM / grid.cellM), 2, MOST_PROFILE_STEPS)

/**
 * The chance that a link of `onTerrain` clears the ground. A terrain's error grows with its cells, and cancels near
 * the ends, which stand on it.
 */
export function terrainClearChance(terrain: Terrain | null, { tx, rx }: Links, link: number): number {
  if (!terrain) return 1
  const at = 3 * link
  const [dx, dy, dz] = [rx[at] - tx[at], rx[at + 1] - tx[at + 1], rx[at + 2] - tx[at + 2]]
  const groundM = Math.sqrt(dx * dx + dy * dy)
  const steps = profileSteps(terrain, groundM)
  let least = Infinity
  for (let step = 1; step < steps; step++) {
    const t = step / steps
    const errorM = 0.1 + Math.min(0.01 * groundM * Math.min(t, 1 - t), 0.05 * terrain.grid.cellM)
    const topM = groundHeightM(terrain, tx[at] + t * dx, tx[at + 1] + t * dy) + earthBulgeM(groundM, t)
    least = Math.min(least, (tx[at + 2] + t * dz - topM) / errorM)
  }
  return least > 5 ? 1 : sigmoid(2 * least)
}
