import { sharedArray, sharedColumn } from '../../../common/arrays'
import { cellAt, cellCount } from '../../../world/grid'
import { groundHeightM } from '../../../world/terrain'
import { createTraversal } from '../../../world/traverse'
import type { GroundGrid, Links, Terrain } from '../../../world/types'
import { LEVEL, RAY_PER_RISE, RAY_WIDTH } from './box'

/** Writes a link as a ray from its lower end, measured from the grid's corner so that single precision is enough. */
export function writeRay(links: Links, link: number, origin: GroundGrid, rays: Float32Array, at: number): void {
  const txIsLower = links.tx[3 * link + 2] < links.rx[3 * link + 2]
  const low = txIsLower ? links.tx : links.rx
  const high = txIsLower ? links.rx : links.tx
  rays[at] = low[3 * link] - origin.minX
  rays[at + 1] = low[3 * link + 1] - origin.minY
  rays[at + 2] = low[3 * link + 2]
  for (let axis = 0; axis < 3; axis++) rays[at + 3 + axis] = high[3 * link + axis] - low[3 * link + axis]
  rays[at + RAY_PER_RISE] = Math.min(LEVEL, 1 / rays[at + 5])
}

/** The same cells, in the rays' coordinates. */
export const atOrigin = (grid: GroundGrid): GroundGrid => ({ ...grid, minX: 0, minY: 0 })

/** The same terrain, in the coordinates of rays that are measured from a grid's corner. */
export const terrainAt = (origin: GroundGrid, terrain: Terrain | null): Terrain | null =>
  terrain && {
    ...terrain,
    grid: { ...terrain.grid, minX: terrain.grid.minX - origin.minX, minY: terrain.grid.minY - origin.minY },
  }

/** The ground's height at each cell's centre. */
export const groundOfCells = (grid: GroundGrid, terrain: Terrain | null): Float32Array =>
  sharedColumn(cellCount(grid), (cell) =>
    groundHeightM(
      terrain,
      grid.minX + ((cell % grid.columns) + 0.5) * grid.cellM,
      grid.minY + (Math.floor(cell / grid.columns) + 0.5) * grid.cellM,
    ),
  )

/** For each ground cell, the rays that cross it, in ascending order. */
export interface RayIndex {
  grid: GroundGrid
  /** Cell c's entries run from `start[c]` to `start[c + 1]`. */
  start: Int32Array
  ray: Int32Array
  /** The ray's lowest height over the cell's `groundM`, rounded down: enough to pass over most rays unread. */
  floorM: Uint8Array
  groundM: Float32Array
}

export function indexRays(rays: Float32Array, grid: GroundGrid, terrain: Terrain | null = null): RayIndex {
  const groundM = groundOfCells(grid, terrain)
  const { cells, enter, walk } = createTraversal(grid)
  const walkRay = (at: number): number => {
    if (rays[at + 3] !== 0 || rays[at + 4] !== 0) {
      return walk(rays[at], rays[at + 1], rays[at] + rays[at + 3], rays[at + 1] + rays[at + 4])
    }
    cells[0] = cellAt(grid, rays[at], rays[at + 1])
    enter[0] = 0
    return cells[0] < 0 ? 0 : 1
  }

  const start = sharedArray(Int32Array, cellCount(grid) + 1)
  for (let at = 0; at < rays.length; at += RAY_WIDTH) {
    for (let i = 0, crossed = walkRay(at); i < crossed; i++) start[cells[i] + 1]++
  }
  for (let cell = 1; cell < start.length; cell++) start[cell] += start[cell - 1]

  const ray = sharedArray(Int32Array, start[start.length - 1])
  const floorM = sharedArray(Uint8Array, ray.length)
  const next = start.slice()
  for (let at = 0; at < rays.length; at += RAY_WIDTH) {
    for (let i = 0, crossed = walkRay(at); i < crossed; i++) {
      const entry = next[cells[i]]++
      ray[entry] = at / RAY_WIDTH
      floorM[entry] = Math.min(255, Math.max(0, rays[at + 2] + enter[i] * rays[at + 5] - groundM[cells[i]]))
    }
  }
  return { grid, start, ray, floorM, groundM }
}
