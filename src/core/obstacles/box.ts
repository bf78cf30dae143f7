import type { GroundGrid } from '../geo/types'

/** Rays are rows of: x, y, z of the lower end; dx, dy, dz to the higher one; a weight; 1 / dz. */
export const RAY_WIDTH = 8
export const RAY_WEIGHT = 6
export const RAY_PER_RISE = 7
/** 1 / dz of a level ray. */
export const LEVEL = 1e4

/** A flat-roofed block at any angle. Its own axes are u, along (cos, sin), and v, to the left of u. */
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
    const [x, y, angleRad, halfUM, halfVM, heightM] = rows.subarray(i * BOX_WIDTH, (i + 1) * BOX_WIDTH)
    return Box.at(x, y, angleRad, halfUM, halfVM, heightM)
  })
}

// The tests below run on rays in random order, where a branch is mispredicted half the time, so they have none.
const larger = (a: number, b: number): number => 0.5 * (a + b + Math.abs(a - b))
const smaller = (a: number, b: number): number => 0.5 * (a + b - Math.abs(a - b))
/** Keeps a ray that runs along a wall, or has no length, from dividing by zero. */
const TINY_M = 1e-7
/** Added to a length that a ray never reaches. */
export const NEVER_M = 1e6

/** 1 if the box blocks the ray, else 0: a separating-axis test on the part of the ray that is under the roof. */
export function blocks(box: Box, rays: Float32Array, at: number): number {
  const underRoof = (box.heightM - rays[at + 2]) * rays[at + RAY_PER_RISE]
  const half = 0.5 * smaller(1, underRoof)
  const halfX = half * rays[at + 3]
  const halfY = half * rays[at + 4]
  const x = rays[at] + halfX - box.x
  const y = rays[at + 1] + halfY - box.y
  const halfU = Math.abs(halfX * box.cos + halfY * box.sin)
  const halfV = Math.abs(halfY * box.cos - halfX * box.sin)
  return (
    +(underRoof > 0) &
    +(Math.abs(x * box.cos + y * box.sin) < box.halfUM + halfU) &
    +(Math.abs(y * box.cos - x * box.sin) < box.halfVM + halfV) &
    +(Math.abs(x * halfY - y * halfX) <= box.halfUM * halfV + box.halfVM * halfU)
  )
}

/** Where the ray last given to `entryHeightM` enters and leaves the footprint, from 0 to 1 along the ray. */
export const crossing = new Float64Array(2)

/**
 * The ray's height where it comes over the box's footprint, plus `NEVER_M` if it never does. Rays only climb, so that
 * is their lowest point there, and the box blocks the ray exactly when its roof is higher.
 */
export function entryHeightM(box: Box, rays: Float32Array, at: number): number {
  const x = box.x - rays[at]
  const y = box.y - rays[at + 1]
  const perU = 1 / (rays[at + 3] * box.cos + rays[at + 4] * box.sin + TINY_M)
  const perV = 1 / (rays[at + 4] * box.cos - rays[at + 3] * box.sin + TINY_M)
  const middleU = (x * box.cos + y * box.sin) * perU
  const middleV = (y * box.cos - x * box.sin) * perV
  const reachU = box.halfUM * Math.abs(perU)
  const reachV = box.halfVM * Math.abs(perV)
  const enter = larger(0, larger(middleU - reachU, middleV - reachV))
  const leave = smaller(1, smaller(middleU + reachU, middleV + reachV))
  crossing[0] = enter
  crossing[1] = leave
  return rays[at + 2] + enter * rays[at + 5] + NEVER_M * +(enter >= leave)
}

/** How far from the −u wall the +u wall must stand to block the ray, plus `NEVER_M` if it never would. */
export function blockingLengthM(box: Box, rays: Float32Array, at: number): number {
  const x = rays[at] - box.x
  const y = rays[at + 1] - box.y
  const perV = 1 / (rays[at + 4] * box.cos - rays[at + 3] * box.sin + TINY_M)
  const middleV = (x * box.sin - y * box.cos) * perV
  const reachV = box.halfVM * Math.abs(perV)
  const underRoof = (box.heightM - rays[at + 2]) * rays[at + RAY_PER_RISE]
  const enter = smaller(2, larger(0, middleV - reachV))
  const leave = larger(-1, smaller(smaller(1, underRoof), middleV + reachV))
  const du = rays[at + 3] * box.cos + rays[at + 4] * box.sin
  const middleM = x * box.cos + y * box.sin + box.halfUM + 0.5 * (enter + leave) * du
  const reachM = 0.5 * Math.abs((leave - enter) * du)
  return middleM - reachM + NEVER_M * (+(enter >= leave) | +(middleM + reachM < 0))
}
