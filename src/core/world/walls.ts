import { z } from 'zod'
import { toShared } from '../common/arrays'
import { quantile } from '../common/math'
import { float32Array, int32Array } from '../common/schema'
import { footprintBounds, signedRingAreaOf } from './buildings-shape'
import { listByCell } from './cell-lists'
import { centreOf, gridOver, padBounds } from './grid'
import { groundHeightM } from './terrain'
import { gridSchema } from './terrain-schema'
import { createTraversal } from './traverse'
import type { Building, Terrain } from './types'

/** A wall runs from (x, y) by (dx, dy) with its building on the left. Its top is above the terrain's datum. */
export const WALL = { x: 0, y: 1, dx: 2, dy: 3, topM: 4, building: 5 } as const
export const WALL_WIDTH = 6

/** Buildings laid out for rays. Positions are measured from the grid's corner. */
export const wallsSchema = z.object({
  buildings: z.number().int(),
  grid: gridSchema,
  /** Rows of `WALL`, tallest first. A long wall is cut into pieces, so that each is lit or shaded as a whole. */
  rows: float32Array,
  /** The rows that cross cell c start at `rows[inCell[i]]`, for i from `start[c]` to `start[c + 1]`, tallest first. */
  start: int32Array,
  inCell: int32Array,
})
export type Walls = z.infer<typeof wallsSchema>

/** Stands for a missing height where no building states one. */
export const USUAL_HEIGHT_M = 18
const CELL_M = 16
const MOST_CELLS = 1_000_000

/** The height of a building that states none: the median of the others. */
export function usualHeightM(buildings: readonly Building[]): number {
  const statedM = buildings.flatMap(({ heightM }) => heightM ?? [])
  return statedM.length > 0 ? quantile(statedM, 0.5) : USUAL_HEIGHT_M
}

/** A roof is level, at its height above the ground under the middle of the footprint. */
export function baseHeightM(building: Building, terrain: Terrain | null): number {
  const { x, y } = centreOf(footprintBounds([building]))
  return groundHeightM(terrain, x, y)
}

/** The ground at a footprint's lowest corner, down to which its walls reach. */
export const footHeightM = ({ rings: [outline] }: Building, terrain: Terrain | null): number =>
  outline.reduce((lowM, x, i) => (i % 2 ? lowM : Math.min(lowM, groundHeightM(terrain, x, outline[i + 1]))), Infinity)

/** Null for no buildings. */
export function indexWalls(buildings: readonly Building[], terrain: Terrain | null): Walls | null {
  if (buildings.length === 0) return null
  const bounds = padBounds(footprintBounds(buildings), 1)
  const areaM2 = (bounds.maxX - bounds.minX) * (bounds.maxY - bounds.minY)
  const grid = gridOver(bounds, Math.max(CELL_M, Math.ceil(Math.sqrt(areaM2 / MOST_CELLS))))
  const usualM = usualHeightM(buildings)
  const topsM = buildings.map((building) => baseHeightM(building, terrain) + (building.heightM ?? usualM))

  const pieces: number[] = []
  for (const b of [...topsM.keys()].sort((one, other) => topsM[other] - topsM[one])) {
    buildings[b].rings.forEach((ring, r) => {
      const isBackwards = signedRingAreaOf(ring) > 0 !== (r === 0)
      for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
        const [from, to] = isBackwards ? [i, j] : [j, i]
        const [x, y] = [ring[from] - grid.minX, ring[from + 1] - grid.minY]
        const [dx, dy] = [ring[to] - ring[from], ring[to + 1] - ring[from + 1]]
        const count = Math.ceil(Math.hypot(dx, dy) / (1.5 * grid.cellM))
        for (let k = 0; k < count; k++)
          pieces.push(x + (k * dx) / count, y + (k * dy) / count, dx / count, dy / count, topsM[b], b)
      }
    })
  }
  const rows = toShared(Float32Array.from(pieces))

  const { cells, walk } = createTraversal({ ...grid, minX: 0, minY: 0 })
  const { start, entries: inCell } = listByCell(grid, (add) => {
    for (let at = 0; at < rows.length; at += WALL_WIDTH) {
      const crossed = walk(rows[at], rows[at + 1], rows[at] + rows[at + 2], rows[at + 1] + rows[at + 3])
      for (let i = 0; i < crossed; i++) add(cells[i], at)
    }
  })
  return { buildings: buildings.length, grid, rows, start, inCell }
}

/** Where the segment from (x, y) by (dx, dy) meets the wall at `at`, from 0 to 1 along itself, or else −1. */
export function meetWall(rows: Float32Array, at: number, x: number, y: number, dx: number, dy: number): number {
  const toX = rows[at] - x
  const toY = rows[at + 1] - y
  const across = dx * rows[at + 3] - dy * rows[at + 2]
  const side = toX * dy - toY * dx
  // One test for either sign of `across`, which a processor can't foresee.
  if (side * (across - side) < 0) return -1
  const t = (toX * rows[at + 3] - toY * rows[at + 2]) / across
  return t > 0 && t < 1 ? t : -1
}
