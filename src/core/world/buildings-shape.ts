import type { Bounds, Building } from './types'

/** Whether the edge from a to b lies due east of a point. An odd number of a footprint's do if the point is inside. */
export const isEastOf = (ax: number, ay: number, bx: number, by: number, x: number, y: number): boolean =>
  ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay)

/** Whether a ground point is inside a footprint and outside its holes (the even-odd rule). */
export function footprintContains(rings: readonly number[][], x: number, y: number): boolean {
  let inside = false
  for (const ring of rings) {
    for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2)
      if (isEastOf(ring[i], ring[i + 1], ring[j], ring[j + 1], x, y)) inside = !inside
  }
  return inside
}

/** The smallest rectangle that holds the footprints. */
export function footprintBounds(buildings: readonly (Pick<Building, 'rings'> & Partial<Building>)[]): Bounds {
  const bounds = { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity }
  for (const { rings } of buildings) {
    for (let i = 0; i < rings[0].length; i += 2) {
      bounds.minX = Math.min(bounds.minX, rings[0][i])
      bounds.maxX = Math.max(bounds.maxX, rings[0][i])
      bounds.minY = Math.min(bounds.minY, rings[0][i + 1])
      bounds.maxY = Math.max(bounds.maxY, rings[0][i + 1])
    }
  }
  return bounds
}

/** By the shoelace formula, about the first corner so that large coordinates lose no digits. Anticlockwise is positive. */
export function signedRingAreaOf(ring: readonly number[]): number {
  let twice = 0
  for (let i = 2; i + 3 < ring.length; i += 2)
    twice += (ring[i] - ring[0]) * (ring[i + 3] - ring[1]) - (ring[i + 2] - ring[0]) * (ring[i + 1] - ring[1])
  return twice / 2
}

export const ringAreaOf = (ring: readonly number[]): number => Math.abs(signedRingAreaOf(ring))
