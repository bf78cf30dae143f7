import { RAD_PER_DEG } from '../common/math'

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

/** A unit direction as the platform sees it, once its yaw is taken out. One object is reused for every query. */
export class PlatformDirection {
  x = 0
  y = 0
  z = -1
  private yawDeg = 0
  private sinYaw = 0
  private cosYaw = 1

  /** A vector of no length points down. */
  set(dx: number, dy: number, dz: number, yawDeg: number): void {
    if (yawDeg !== this.yawDeg) {
      this.yawDeg = yawDeg
      this.sinYaw = Math.sin(yawDeg * RAD_PER_DEG)
      this.cosYaw = Math.cos(yawDeg * RAD_PER_DEG)
    }
    const length = Math.sqrt(dx * dx + dy * dy + dz * dz)
    const scale = length > 0 ? 1 / length : 0
    this.x = (dx * this.cosYaw - dy * this.sinYaw) * scale
    this.y = (dx * this.sinYaw + dy * this.cosYaw) * scale
    this.z = length > 0 ? dz * scale : -1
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
