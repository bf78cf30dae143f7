import { clamp, RAD_PER_DEG } from '../common/math'
import type { Links, Point3 } from '../world/types'
import type { DirectionGrid } from './types'

/** The unit axes of an antenna face, as east, north and up parts. `right` is level, so it has no up part. */
export interface FaceAxes {
  rightX: number
  rightY: number
  upX: number
  upY: number
  upZ: number
  frontX: number
  frontY: number
  frontZ: number
}

/** A face that looks along a compass azimuth, tilted down. Tilted 90° at azimuth 0, right is east and up is north. */
export function faceAxes(azimuthDeg: number, downtiltDeg: number): FaceAxes {
  const east = Math.sin(azimuthDeg * RAD_PER_DEG)
  const north = Math.cos(azimuthDeg * RAD_PER_DEG)
  const down = Math.sin(downtiltDeg * RAD_PER_DEG)
  const level = Math.cos(downtiltDeg * RAD_PER_DEG)
  return {
    rightX: north,
    rightY: -east,
    upX: east * down,
    upY: north * down,
    upZ: level,
    frontX: east * level,
    frontY: north * level,
    frontZ: -down,
  }
}

/** Turns the axes of a plane by an angle. Links in a row mostly share an attitude, so its sine and cosine are kept. */
class Turn {
  sin = 0
  cos = 1
  private angleDeg = 0

  by(angleDeg: number): this {
    if (angleDeg === this.angleDeg) return this
    this.angleDeg = angleDeg
    this.sin = Math.sin(angleDeg * RAD_PER_DEG)
    this.cos = Math.cos(angleDeg * RAD_PER_DEG)
    return this
  }
}

/** A unit direction as the platform sees it: x to its right, y ahead and z above it. One object serves many queries. */
export class PlatformDirection {
  x = 0
  y = 0
  z = -1
  private readonly yaw = new Turn()
  private readonly pitch = new Turn()
  private readonly roll = new Turn()

  /** From any vector (east, north, up) and the platform's attitude, as in `Links`. One of no length points down. */
  set(dx: number, dy: number, dz: number, yawDeg = 0, pitchDeg = 0, rollDeg = 0): this {
    const yaw = this.yaw.by(yawDeg)
    const length = Math.sqrt(dx * dx + dy * dy + dz * dz)
    const scale = length > 0 ? 1 / length : 0
    this.x = (dx * yaw.cos - dy * yaw.sin) * scale
    this.y = (dx * yaw.sin + dy * yaw.cos) * scale
    this.z = length > 0 ? dz * scale : -1
    if (pitchDeg === 0 && rollDeg === 0) return this
    const pitch = this.pitch.by(pitchDeg)
    const roll = this.roll.by(rollDeg)
    const { x, y, z } = this
    const above = z * pitch.cos - y * pitch.sin
    this.x = x * roll.cos - above * roll.sin
    this.y = y * pitch.cos + z * pitch.sin
    this.z = x * roll.sin + above * roll.cos
    return this
  }

  /** Any vector, under the attitude that a link's transmitter has. */
  from({ yawDeg, pitchDeg, rollDeg }: Links, link: number, dx: number, dy: number, dz: number): this {
    return this.set(dx, dy, dz, yawDeg?.[link], pitchDeg?.[link], rollDeg?.[link])
  }

  /** A link's direct path. */
  along(links: Links, link: number): this {
    const { tx, rx } = links
    const at = 3 * link
    return this.from(links, link, rx[at] - tx[at], rx[at + 1] - tx[at + 1], rx[at + 2] - tx[at + 2])
  }

  /** From angles in the platform's own frame: clockwise from ahead, and above its level. */
  toward(azimuthDeg: number, elevationDeg: number): this {
    const level = Math.cos(elevationDeg * RAD_PER_DEG)
    this.x = level * Math.sin(azimuthDeg * RAD_PER_DEG)
    this.y = level * Math.cos(azimuthDeg * RAD_PER_DEG)
    this.z = Math.sin(elevationDeg * RAD_PER_DEG)
    return this
  }

  get azimuthDeg(): number {
    return Math.atan2(this.x, this.y) / RAD_PER_DEG
  }

  get elevationDeg(): number {
    return Math.asin(clamp(this.z, -1, 1)) / RAD_PER_DEG
  }

  right(face: FaceAxes): number {
    return this.x * face.rightX + this.y * face.rightY
  }

  up(face: FaceAxes): number {
    return this.x * face.upX + this.y * face.upY + this.z * face.upZ
  }

  front(face: FaceAxes): number {
    return this.x * face.frontX + this.y * face.frontY + this.z * face.frontZ
  }
}

/** Writes two unit vectors at right angles to a unit direction and to each other: the first is level. */
export function writeTangents({ x, y, z }: Point3, out: Float64Array): void {
  const level = Math.sqrt(x * x + y * y)
  out[0] = level > 1e-9 ? y / level : 1
  out[1] = level > 1e-9 ? -x / level : 0
  out[2] = 0
  out[3] = out[1] * z
  out[4] = -out[0] * z
  out[5] = level
}

export const towardNode = (grid: DirectionGrid, node: number, direction: PlatformDirection): PlatformDirection =>
  direction.toward(
    grid.firstAzimuthDeg + (node % grid.columns) * grid.stepDeg,
    grid.firstElevationDeg + Math.floor(node / grid.columns) * grid.stepDeg,
  )

const worldAxis = new PlatformDirection()

/** Writes a vector of the platform's frame as east, north and up, under a link's attitude. */
export function writeInWorld(links: Links, link: number, { x, y, z }: Point3, out: Float64Array): void {
  for (let axis = 0; axis < 3; axis++) {
    worldAxis.from(links, link, +(axis === 0), +(axis === 1), +(axis === 2))
    out[axis] = worldAxis.x * x + worldAxis.y * y + worldAxis.z * z
  }
}
