import { clamp, RAD_PER_DEG } from '../../../core/common/math'
import { ARROWS } from '../../map/viewport'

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

/** Where a point of the box is seen: `right` and `up` in halves of the pane's height from its middle. */
export function project(
  { alpha, beta, distance, center }: Camera,
  point: number[],
): { right: number; up: number; depth: number } {
  const [sinA, cosA, sinB, cosB] = [alpha, beta].flatMap((deg) => [Math.sin, Math.cos].map((f) => f(deg * RAD_PER_DEG)))
  const [x, y, z] = point.map((value, axis) => value - center[axis])
  const nearer = x * sinB + z * cosB
  const depth = distance - nearer * cosA - y * sinA
  return {
    right: (x * cosB - z * sinB) / (depth * HALF_VIEW),
    up: (y * cosA - nearer * sinA) / (depth * HALF_VIEW),
    depth,
  }
}

/** The share of a pane that the first view fills. */
const FILL = 0.91

/** The first view: a little off one side, as near as shows the whole box and `points` in a pane of this width over height. */
export function homeCamera(
  [width, depth, height]: number[],
  aspect: number,
  from: 'south' | 'east',
  points: number[][] = [],
): Camera {
  const corners = Array.from({ length: 8 }, (_, corner) =>
    [width, height, depth].map((size, axis) => (((corner >> axis) & 1) - 0.5) * size),
  ).concat(points)
  const fitted = (camera: Camera): Camera => {
    const distances = corners.map((corner) => {
      const onScreen = project(camera, corner)
      return (
        camera.distance -
        onScreen.depth * (1 - Math.max(Math.abs(onScreen.right) / aspect, Math.abs(onScreen.up)) / FILL)
      )
    })
    return { ...camera, distance: Math.min(CAMERA_LIMITS.maxDistance, Math.max(...distances)) }
  }
  const first = fitted({
    alpha: 40,
    beta: from === 'south' ? 14 : 76,
    distance: CAMERA_LIMITS.maxDistance,
    center: [0, -height / 2, 0],
  })
  // Perspective enlarges the near side, so the box sits low until the camera backs off by the difference.
  const ups = corners.map((corner) => project(first, corner).up)
  const offCentre = ((Math.min(...ups) + Math.max(...ups)) / 2) * first.distance * HALF_VIEW
  return fitted(panned(first, 0, (0.8 * offCentre) / Math.sin(first.alpha * RAD_PER_DEG)))
}

/** Slides the camera over the ground, to its own right and ahead. */
function panned(camera: Camera, right: number, ahead: number): Camera {
  const [sin, cos] = [Math.sin, Math.cos].map((f) => f(camera.beta * RAD_PER_DEG))
  const [x, y, z] = camera.center
  return { ...camera, center: [x + right * cos - ahead * sin, y, z - right * sin - ahead * cos] }
}

export function isSameCamera(a: Camera, b: Camera): boolean {
  const [first, second] = [a, b].map(({ alpha, beta, distance, center }) => [alpha, beta, distance, ...center])
  return first.every((value, i) => Math.abs(value - second[i]) < 1e-3)
}

export const zoomed = (camera: Camera, factor: number): Camera => ({
  ...camera,
  distance: clamp(camera.distance / factor, CAMERA_LIMITS.minDistance, CAMERA_LIMITS.maxDistance),
})

const ZOOMS: Record<string, number> = { '+': 1.25, '=': 1.25, '-': 0.8 }

/** Arrows turn and tilt, or pan with Shift; + and − zoom. Null for any other key. */
export function cameraAfterKey(camera: Camera, { key, shiftKey }: { key: string; shiftKey: boolean }): Camera | null {
  if (key in ZOOMS) return zoomed(camera, ZOOMS[key])
  const arrow = ARROWS[key]
  if (!arrow) return null
  const { x: right, y: up } = arrow
  if (!shiftKey) {
    const alpha = clamp(camera.alpha + 5 * up, CAMERA_LIMITS.minAlpha, CAMERA_LIMITS.maxAlpha)
    return { ...camera, alpha, beta: camera.beta + 10 * right }
  }
  const step = camera.distance / 30
  return panned(camera, right * step, up * step)
}
