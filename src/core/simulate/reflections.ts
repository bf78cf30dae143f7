import { sharedArray } from '../common/arrays'
import { footprintBounds } from '../world/buildings-shape'
import { cellAt, cellCount, forCellsIn, gridOver, padBounds } from '../world/grid'
import { pointAt } from '../world/links'
import type { Building, Links, Point3 } from '../world/types'
import type { LosTest } from './los'
import { paddedWall, wallsOf } from './walls'

/** The paths of some links that bounce once off a wall. */
export interface Bounces {
  /** A link's bounces are those from `first[link]` up to `first[link + 1]`. */
  first: Int32Array
  /** x, y, z from the transmitter to the receiver's mirror image: the way each path leaves, and its whole length. */
  toImage: Float32Array
}

/** A bounce counts within this distance of either end, over the ground, so that a link costs the same in any city. */
const REACH_M = 200
const CELL_M = 100
/** The legs end this far in front of the wall, so that it doesn't block them itself. */
const STAND_OFF_M = 1e-3
const WALL_SIZE = 6

/** The walls as a flat array, and a function that lists those that may be within reach of a point. */
function indexWalls(buildings: readonly Building[]): { walls: Float64Array; near(point: Point3): number[] } {
  const list = wallsOf(buildings)
  const walls = new Float64Array(WALL_SIZE * list.length)
  if (list.length === 0) return { walls, near: () => [] }
  const grid = gridOver(padBounds(footprintBounds(buildings), REACH_M), CELL_M)
  const cells = Array.from({ length: cellCount(grid) }, (): number[] => [])
  list.forEach((wall, index) => {
    walls.set([wall.x, wall.y, wall.east, wall.north, wall.lengthM, wall.heightM], WALL_SIZE * index)
    forCellsIn(grid, padBounds(footprintBounds([paddedWall(wall, 0)]), REACH_M), (cell) => cells[cell].push(index))
  })
  return { walls, near: ({ x, y }) => cells[cellAt(grid, x, y)] ?? [] }
}

/** Finds specular bounces by the image method. Both legs must be clear, which also rules out a wall's inner face. */
export function traceBounces(links: Links, buildings: readonly Building[], isLos: LosTest): Bounces {
  const { walls, near } = indexWalls(buildings)
  const lastLink = new Int32Array(walls.length / WALL_SIZE).fill(-1)
  const first = sharedArray(Int32Array, links.count + 1)
  const found: number[] = []

  function tryWall(at: number, tx: Point3, rx: Point3): void {
    const east = walls[at + 2]
    const north = walls[at + 3]
    const txOffM = (tx.y - walls[at + 1]) * east - (tx.x - walls[at]) * north
    const rxOffM = (rx.y - walls[at + 1]) * east - (rx.x - walls[at]) * north
    if (txOffM * rxOffM <= 0) return
    const share = txOffM / (txOffM + rxOffM)
    const dx = rx.x + 2 * rxOffM * north - tx.x
    const dy = rx.y - 2 * rxOffM * east - tx.y
    const x = tx.x + share * dx
    const y = tx.y + share * dy
    const z = tx.z + share * (rx.z - tx.z)
    const alongM = (x - walls[at]) * east + (y - walls[at + 1]) * north
    if (alongM < 0 || alongM >= walls[at + 4] || z >= walls[at + 5]) return
    if (Math.min(share, 1 - share) * Math.sqrt(dx * dx + dy * dy) > REACH_M) return
    const offM = Math.sign(txOffM) * STAND_OFF_M
    const spot = { x: x - offM * north, y: y + offM * east, z }
    if (isLos(rx, spot) && isLos(spot, tx)) found.push(dx, dy, rx.z - tx.z)
  }

  for (let link = 0; link < links.count; link++) {
    const tx = pointAt(links.tx, link)
    const rx = pointAt(links.rx, link)
    for (const candidates of [near(rx), near(tx)]) {
      for (const wall of candidates) {
        if (lastLink[wall] !== link) tryWall(WALL_SIZE * wall, tx, rx)
        lastLink[wall] = link
      }
    }
    first[link + 1] = found.length / 3
  }
  const toImage = sharedArray(Float32Array, found.length)
  toImage.set(found)
  return { first, toImage }
}
