import { clamp } from '../../core/common/math'
import type { Bounds, Point3 } from '../../core/world/types'
import { boundsAround, type Spot } from '../../core/plan/maps/extent'

export type { Spot }

/** The ground at the middle of the map, and one scale for both axes. */
export interface Camera extends Spot {
  metresPerPx: number
}

/** A camera on a pane of this many CSS pixels. Pixels run right and down from its top left corner. */
export interface Viewport extends Camera {
  width: number
  height: number
}

const MARGIN_PX = 18
const SMALLEST_EXTENT_M = 20
const METRES_PER_PX = { least: 0.02, most: 200 }

export function fitCamera({ minX, minY, maxX, maxY }: Bounds, width: number, height: number): Camera {
  const scale = (extentM: number, px: number): number =>
    Math.max(extentM, SMALLEST_EXTENT_M) / Math.max(px - 2 * MARGIN_PX, 1)
  const metresPerPx = Math.max(scale(maxX - minX, width), scale(maxY - minY, height))
  return { x: (minX + maxX) / 2, y: (minY + maxY) / 2, metresPerPx }
}

export const toPixel = (view: Viewport, { x, y }: Spot): Spot => ({
  x: view.width / 2 + (x - view.x) / view.metresPerPx,
  y: view.height / 2 - (y - view.y) / view.metresPerPx,
})

export const toGround = (view: Viewport, { x, y }: Spot): Spot => ({
  x: view.x + (x - view.width / 2) * view.metresPerPx,
  y: view.y - (y - view.height / 2) * view.metresPerPx,
})

export const boundsInView = (view: Viewport): Bounds =>
  boundsAround([toGround(view, { x: 0, y: 0 }), toGround(view, { x: view.width, y: view.height })])

/** The ground that lies a number of pixels right of and below a spot. */
export const shifted = ({ x, y }: Spot, byPx: Spot, metresPerPx: number): Spot => ({
  x: x + byPx.x * metresPerPx,
  y: y - byPx.y * metresPerPx,
})

/** Zooms in by `factor`, keeping `fixed` where it is on the screen. */
export function zoomed(camera: Camera, factor: number, fixed: Spot = camera): Camera {
  const metresPerPx = clamp(camera.metresPerPx / factor, METRES_PER_PX.least, METRES_PER_PX.most)
  const ratio = metresPerPx / camera.metresPerPx
  return { x: fixed.x + (camera.x - fixed.x) * ratio, y: fixed.y + (camera.y - fixed.y) * ratio, metresPerPx }
}

/** The longest length of 1, 2 or 5 times a power of ten that is no more than `mostM`. */
export function roundLengthM(mostM: number): number {
  const decade = 10 ** Math.floor(Math.log10(mostM))
  return decade * ([5, 2].find((step) => step * decade <= mostM) ?? 1)
}

export function nearestOf(points: readonly Point3[], to: Point3): number {
  const distancesM = points.map(({ x, y, z }) => Math.hypot(x - to.x, y - to.y, z - to.z))
  return distancesM.indexOf(Math.min(...distancesM))
}

/** The way each arrow key points, in pixels. */
export const ARROWS: Partial<Record<string, Spot>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
}
