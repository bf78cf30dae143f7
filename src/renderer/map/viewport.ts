import type { Bounds } from '../../core/world/types'
import type { Spot } from '../../core/plan/maps/extent'

export type { Spot }

/** The ground at the middle of the map, and one scale for both axes. */
export interface Camera extends Spot {
  metresPerPx: number
}

/** What a picture is painted for: a camera on a sheet of this many CSS pixels. */
export interface Viewport extends Camera {
  width: number
  height: number
}

/** Pixels run right and down from the top left corner. */
export const toPixel = (view: Viewport, { x, y }: Spot): Spot => ({
  x: view.width / 2 + (x - view.x) / view.metresPerPx,
  y: view.height / 2 - (y - view.y) / view.metresPerPx,
})

export function boundsInView({ x, y, width, height, metresPerPx }: Viewport): Bounds {
  const [eastM, northM] = [(width * metresPerPx) / 2, (height * metresPerPx) / 2]
  return { minX: x - eastM, minY: y - northM, maxX: x + eastM, maxY: y + northM }
}

/** The longest length of 1, 2 or 5 times a power of ten that is no more than `mostM`. */
export function roundLengthM(mostM: number): number {
  const decade = 10 ** Math.floor(Math.log10(mostM))
  return decade * ([5, 2].find((step) => step * decade <= mostM) ?? 1)
}

/** The way each arrow key points on the ground. */
export const ARROWS: Partial<Record<string, Spot>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 },
}
