import { clamp, RAD_PER_DEG } from '../../../core/common/math'

/** As ECharts-GL's `viewControl` has it, in a box whose longer side on the ground is `BOX_SIDE`. */
export interface Camera {
  /** Degrees above the horizon. */
  alpha: number
  /** Degrees from the south, towards the east. */
  beta: number
  distance: number
  /** East, up and south of the box's centre. */
  center: number[]
}

export const BOX_SIDE = 100
export const CAMERA_LIMITS = { minAlpha: 2, maxAlpha: 90, minDistance: 4, maxDistance: 2000 }

/** From the top of a pane to its bottom. */
export const FIELD_OF_VIEW_DEG = 28

const HALF_VIEW = Math.tan((FIELD_OF_VIEW_DEG / 2) * RAD_PER_DEG)

/** The first view: a little off one side, as near as shows the whole box in a pane of this width over height. */
export function homeCamera([width, depth, height]: number[], aspect: number, from: 'south' | 'east'): Camera {
  const [alpha, beta] = [40, from === 'south' ? 14 : 76]
  const [sinA, cosA, sinB, cosB] = [alpha, beta].flatMap((deg) => [Math.sin, Math.cos].map((f) => f(deg * RAD_PER_DEG)))
  // Looking a little in front of the middle centres the box, whose near side perspective enlarges.
  const ahead = 0.03 * depth
  const center = [ahead * sinB, -height / 2, ahead * cosB]
  let distance = 0
  for (let corner = 0; corner < 8; corner++) {
    const [x, y, z] = [width, height, depth].map((size, axis) => (((corner >> axis) & 1) - 0.5) * size - center[axis])
    const nearer = x * sinB + z * cosB
    const [right, up] = [x * cosB - z * sinB, y * cosA - nearer * sinA]
    const needed = Math.max(Math.abs(right) / aspect, Math.abs(up)) / (0.95 * HALF_VIEW)
    distance = Math.max(distance, needed + nearer * cosA + y * sinA)
  }
  return { alpha, beta, distance, center }
}

export const zoomed = (camera: Camera, factor: number): Camera => ({
  ...camera,
  distance: clamp(camera.distance / factor, CAMERA_LIMITS.minDistance, CAMERA_LIMITS.maxDistance),
})

const ARROWS: Record<string, [right: number, up: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
}
const ZOOMS: Record<string, number> = { '+': 1.25, '=': 1.25, '-': 0.8 }

/** Arrows turn and tilt, or pan with Shift; + and − zoom. Null for any other key. */
export function cameraAfterKey(camera: Camera, { key, shiftKey }: { key: string; shiftKey: boolean }): Camera | null {
  if (key in ZOOMS) return zoomed(camera, ZOOMS[key])
  if (!(key in ARROWS)) return null
  const [right, up] = ARROWS[key]
  if (!shiftKey) {
    const alpha = clamp(camera.alpha + 5 * up, CAMERA_LIMITS.minAlpha, CAMERA_LIMITS.maxAlpha)
    return { ...camera, alpha, beta: camera.beta + 10 * right }
  }
  const [sin, cos] = [Math.sin, Math.cos].map((f) => (f(camera.beta * RAD_PER_DEG) * camera.distance) / 20)
  const [x, y, z] = camera.center
  return { ...camera, center: [x + right * cos - up * sin, y, z - right * sin - up * cos] }
}
