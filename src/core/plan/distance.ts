import { clamp } from '../common/math'
import { footprintContains } from '../world/buildings-shape'
import type { Point3 } from '../world/types'
import type { Spot } from './maps/extent'
import type { Polygon } from './types'

export const distanceM = (a: Point3, b: Point3): number => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z)

export const groundDistanceM = (a: Spot, b: Spot): number => Math.hypot(a.x - b.x, a.y - b.y)

/** The distance over the ground from a point to a polygon; 0 inside it. */
export function distanceToPolygonM({ rings }: Polygon, x: number, y: number): number {
  if (footprintContains(rings, x, y)) return 0
  let nearestM2 = Infinity
  for (const ring of rings) {
    for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
      const [ax, ay, dx, dy] = [ring[j] - x, ring[j + 1] - y, ring[i] - ring[j], ring[i + 1] - ring[j + 1]]
      const t = clamp(-(ax * dx + ay * dy) / (dx * dx + dy * dy) || 0, 0, 1)
      nearestM2 = Math.min(nearestM2, (ax + t * dx) ** 2 + (ay + t * dy) ** 2)
    }
  }
  return Math.sqrt(nearestM2)
}
