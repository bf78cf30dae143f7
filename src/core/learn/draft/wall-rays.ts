import { createTraversal, type Traversal } from '../../world/traverse'
import type { Point3 } from '../../world/types'
import { meetWall, WALL, type Walls } from '../../world/walls'
import type { Profile } from './profile'

/** Most rays end across the street, so the rest of the way is walked only if they don't. */
const NEAR_M = 30
const WIDEST_BUILDING_M = 500

/** Follows straight lines among walls, in the walls' own coordinates. */
export class WallRays {
  /** After `firstWall`: how far away it was, or else the reach. */
  awayM = NaN
  /** After `addWalls`: how many stood above the line, and its length under roofs. */
  crossed = 0
  underM = NaN
  /** Buildings that the link's ends are inside, or −1. Their walls hide nothing. */
  lowHome = -1
  highHome = -1
  private readonly traversal: Traversal
  /** Each cell's tallest wall. Most of a long path is above them, and need not look the walls up. */
  private readonly cellTopsM: Float32Array

  constructor(readonly walls: Walls) {
    this.traversal = createTraversal({ ...walls.grid, minX: 0, minY: 0 })
    const { rows, start, inCell } = walls
    this.cellTopsM = new Float32Array(start.length - 1).map((_, cell) =>
      start[cell] < start[cell + 1] ? rows[inCell[start[cell]] + WALL.topM] : -Infinity,
    )
  }

  /** The nearest wall that stands above `z`, from (x, y) along the unit vector (ux, uy), or −1. */
  firstWall(x: number, y: number, z: number, ux: number, uy: number, reachM: number): number {
    const near = this.firstOn(x, y, z, ux, uy, NEAR_M)
    if (near >= 0) return near
    const far = this.firstOn(x + NEAR_M * ux, y + NEAR_M * uy, z, ux, uy, reachM - NEAR_M)
    this.awayM += NEAR_M
    return far
  }

  /** The building that a point is inside and under the roof of, or −1: both ways, the first wall is met from behind. */
  buildingAround({ x, y, z }: Point3): number {
    const { rows } = this.walls
    this.lowHome = -1
    const east = this.firstWall(x, y, z, 1, 1e-4, WIDEST_BUILDING_M)
    if (east < 0 || rows[east + WALL.dy] <= 0) return -1
    const west = this.firstWall(x, y, z, -1, -1e-4, WIDEST_BUILDING_M)
    return west >= 0 && rows[west + WALL.dy] < 0 ? rows[east + WALL.building] : -1
  }

  /** Begins a profile between two points, with the walls that come within `marginM` of the line or stand above it. */
  addWalls(profile: Profile, from: Point3, to: Point3, marginM: number): void {
    this.crossed = 0
    this.underM = 0
    this.follow(profile, from, to, marginM, false)
  }

  /** Begins a profile with only those walls that its taut string may touch: each hides all below its line to `to`. */
  addEdges(profile: Profile, from: Point3, to: Point3): void {
    this.follow(profile, from, to, 0, true)
  }

  private follow(profile: Profile, from: Point3, to: Point3, marginM: number, onlyEdges: boolean): void {
    const { rows, start, inCell } = this.walls
    const { cells, enter, walk } = this.traversal
    const dx = to.x - from.x
    const dy = to.y - from.y
    const groundM = profile.begin(from, to)
    const lowHome = onlyEdges ? -1 : this.lowHome
    // How far the line that walls must reach is under `to`, where it passes over `from`.
    let dropM = to.z - from.z
    for (let i = 0, count = walk(from.x, from.y, to.x, to.y); i < count; i++) {
      const lowestZ = to.z - dropM * (1 - enter[dropM > 0 ? i : i + 1]) - marginM
      if (this.cellTopsM[cells[i]] <= lowestZ) continue
      for (let k = start[cells[i]], end = start[cells[i] + 1]; k < end; k++) {
        const at = inCell[k]
        const topM = rows[at + WALL.topM]
        if (topM <= lowestZ) break
        const t = meetWall(rows, at, from.x, from.y, dx, dy)
        // A wall that crosses several cells counts in the one where it is met.
        if (t < enter[i] || t >= enter[i + 1]) continue
        if (rows[at + WALL.building] === lowHome || rows[at + WALL.building] === this.highHome) continue
        profile.add(t * groundM, topM)
        if (onlyEdges) {
          dropM = Math.min(dropM, (to.z - topM) / (1 - t))
          continue
        }
        const aboveM = topM - from.z - t * dropM
        if (aboveM <= 0) continue
        this.crossed++
        // From a wall that it enters by, the line is under the roof until it rises above it or meets a wall to leave by.
        const leftM = groundM * Math.min(1 - t, dropM > 0 ? aboveM / dropM : 1)
        this.underM += dx * rows[at + WALL.dy] < dy * rows[at + WALL.dx] ? leftM : -leftM
      }
    }
  }

  private firstOn(x: number, y: number, z: number, ux: number, uy: number, lengthM: number): number {
    const { rows, start, inCell } = this.walls
    const { cells, enter, walk } = this.traversal
    const dx = ux * lengthM
    const dy = uy * lengthM
    let first = -1
    let nearest = 1
    for (let i = 0, count = walk(x, y, x + dx, y + dy); i < count && enter[i] < nearest; i++) {
      for (let k = start[cells[i]], end = start[cells[i] + 1]; k < end && rows[inCell[k] + WALL.topM] > z; k++) {
        const t = meetWall(rows, inCell[k], x, y, dx, dy)
        if (t < 0 || t >= nearest || rows[inCell[k] + WALL.building] === this.lowHome) continue
        nearest = t
        first = inCell[k]
      }
    }
    this.awayM = nearest * lengthM
    return first
  }
}
