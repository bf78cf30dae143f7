import type { GroundGrid } from '../../../world/types'

/** Rays are rows of: x, y, z of the lower end; dx, dy, dz to the higher one; a weight; 1 / dz. */
export const RAY_WIDTH = 8
export const RAY_WEIGHT = 6
export const RAY_PER_RISE = 7
/** 1 / dz of a level ray. */
export const LEVEL = 1e4

/**
 * A flat-roofed block at any angle. Its own axes are u, along (cos, sin), and v, to the left of u. Its roof's height is
 * above the terrain's datum, as the rays' heights are.
 */
export class Box {
  // Starting as NaN keeps each field a double, so that V8 sees one shape in the hot loops.
  x = NaN
  y = NaN
  cos = NaN
  sin = NaN
  halfUM = NaN
  halfVM = NaN
  heightM = NaN

  static at(x: number, y: number, angleRad: number, halfUM: number, halfVM: number, heightM: number): Box {
    const box = new Box()
    box.x = x
    box.y = y
    box.cos = Math.cos(angleRad)
    box.sin = Math.sin(angleRad)
    box.halfUM = halfUM
    box.halfVM = halfVM
    box.heightM = heightM
    return box
  }

  /** Becomes `other` with its walls moved out by `marginM`, and its roof at `heightM`. */
  copy(other: Box, marginM = 0, heightM = other.heightM): this {
    this.x = other.x
    this.y = other.y
    this.cos = other.cos
    this.sin = other.sin
    this.halfUM = other.halfUM + marginM
    this.halfVM = other.halfVM + marginM
    this.heightM = heightM
    return this
  }

  turn(byRad: number): this {
    const { cos, sin } = this
    this.cos = cos * Math.cos(byRad) - sin * Math.sin(byRad)
    this.sin = sin * Math.cos(byRad) + cos * Math.sin(byRad)
    return this
  }

  /** Turns the axes but not the solid, so that code for the +u wall serves all four. */
  nextWall(): void {
    const { cos, halfUM } = this
    this.cos = -this.sin
    this.sin = cos
    this.halfUM = this.halfVM
    this.halfVM = halfUM
  }

  /** Moves the +u wall to `lengthM` from the −u wall. */
  setLength(lengthM: number): void {
    this.x += (lengthM / 2 - this.halfUM) * this.cos
    this.y += (lengthM / 2 - this.halfUM) * this.sin
    this.halfUM = lengthM / 2
  }

  /** Whether a ground point is in the footprint, or within `marginM` of its walls. */
  covers(x: number, y: number, marginM = 0): boolean {
    const u = (x - this.x) * this.cos + (y - this.y) * this.sin
    const v = (y - this.y) * this.cos - (x - this.x) * this.sin
    return Math.abs(u) < this.halfUM + marginM && Math.abs(v) < this.halfVM + marginM
  }

  /** Writes the cells that the footprint may touch, on a grid whose corner is the origin, and returns how many. */
  listCells({ cellM, columns, rows }: GroundGrid, cells: Int32Array): number {
    const cos = Math.abs(this.cos)
    const sin = Math.abs(this.sin)
    const reachX = cos * this.halfUM + sin * this.halfVM
    const reachY = sin * this.halfUM + cos * this.halfVM
    const firstColumn = Math.max(0, Math.floor((this.x - reachX) / cellM))
    const lastColumn = Math.min(columns - 1, Math.floor((this.x + reachX) / cellM))
    const lastRow = Math.min(rows - 1, Math.floor((this.y + reachY) / cellM))
    let count = 0
    for (let row = Math.max(0, Math.floor((this.y - reachY) / cellM)); row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        const touches = this.covers((column + 0.5) * cellM, (row + 0.5) * cellM, (cellM / 2) * (cos + sin))
        if (touches) cells[count++] = row * columns + column
      }
    }
    return count
  }
}

/** Boxes in a file or between threads: rows of x, y, angle, the two half sides and the height. */
export const BOX_WIDTH = 6

export const packBoxes = (boxes: readonly Box[]): Float32Array =>
  Float32Array.from(
    boxes.flatMap((box) => [box.x, box.y, Math.atan2(box.sin, box.cos), box.halfUM, box.halfVM, box.heightM]),
  )

export function unpackBoxes(rows: Float32Array): Box[] {
  return Array.from({ length: rows.length / BOX_WIDTH }, (_, i) => {
    const at = i * BOX_WIDTH
    return Box.at(rows[at], rows[at + 1], rows[at + 2], rows[at + 3], rows[at + 4], rows[at + 5])
  })
}

/** The boxes in a pack of assembly/packs.ts, and the floats. */
export const LANES = 4
export const PACK_WIDTH = 8 * LANES
const NO_BOX = Box.at(0, 0, 0, 0, 0, -Infinity)

/** Writes a box, or one that is in nothing's way, at a place among some packs. */
export function writePacked(packs: Float32Array, place: number, box = NO_BOX, number = 0): void {
  const at = Math.floor(place / LANES) * PACK_WIDTH + (place % LANES)
  packs[at] = box.x
  packs[at + LANES] = box.y
  packs[at + 2 * LANES] = box.cos
  packs[at + 3 * LANES] = box.sin
  packs[at + 4 * LANES] = box.halfUM
  packs[at + 5 * LANES] = box.halfVM
  packs[at + 6 * LANES] = box.heightM
  packs[at + 7 * LANES] = number
}

/** Where the last ray that `entryHeightM` found over a footprint enters and leaves it, from 0 to 1 along the ray. */
export const crossing = new Float64Array(2)

/**
 * The ray's height where it comes over the box's footprint, or Infinity if it never does. Rays only climb, so that is
 * their lowest point there, and the box blocks the ray exactly when its roof is higher.
 */
export function entryHeightM(box: Box, rays: Float32Array, at: number): number {
  const x = box.x - rays[at]
  const y = box.y - rays[at + 1]
  // The offset keeps a ray that runs along a wall, or has no length, from dividing by zero.
  const du = rays[at + 3] * box.cos + rays[at + 4] * box.sin + 1e-9
  const dv = rays[at + 4] * box.cos - rays[at + 3] * box.sin + 1e-9
  const u = x * box.cos + y * box.sin
  const v = y * box.cos - x * box.sin
  if (Math.abs(u * dv - v * du) > box.halfUM * Math.abs(dv) + box.halfVM * Math.abs(du)) return Infinity
  const perU = 1 / du
  const perV = 1 / dv
  const reachU = box.halfUM * Math.abs(perU)
  const reachV = box.halfVM * Math.abs(perV)
  const enter = Math.max(0, u * perU - reachU, v * perV - reachV)
  const leave = Math.min(1, u * perU + reachU, v * perV + reachV)
  if (enter >= leave) return Infinity
  crossing[0] = enter
  crossing[1] = leave
  return rays[at + 2] + enter * rays[at + 5]
}
