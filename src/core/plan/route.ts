import { pointOnTerrain } from '../world/terrain'
import type { Point3, Terrain } from '../world/types'
import { distanceM } from './distance'
import type { Waypoint } from './types'

type Leg = Pick<Waypoint, 'legM' | 'legClear'>

/** The cost of flying between two points by their indices. An end of the route is `undefined`. */
type Cost = (from: number | undefined, to: number | undefined) => number

/** More than any detour, so that an order with fewer blocked legs always wins. */
const BLOCKED_M = 1e7
const TRIES = 20

function nearestNeighbourOrder(count: number, first: number, cost: Cost): number[] {
  const left = new Set(Array(count).keys())
  const order = [first]
  while (left.delete(order[order.length - 1]) && left.size > 0) {
    const here = order[order.length - 1]
    order.push([...left].reduce((a, b) => (cost(here, b) < cost(here, a) ? b : a)))
  }
  return order
}

/** 2-opt: reverses stretches of the route for as long as that shortens it. */
function untangle(order: number[], cost: Cost): number[] {
  for (let improved = true; improved;) {
    improved = false
    for (let i = 0; i < order.length - 1; i++) {
      for (let j = i + 1; j < order.length; j++) {
        const [before, after] = [order[i - 1], order[j + 1]]
        const savedM = cost(before, order[i]) + cost(order[j], after) - cost(before, order[j]) - cost(order[i], after)
        if (savedM <= 1e-6) continue
        order.splice(i, j - i + 1, ...order.slice(i, j + 1).reverse())
        improved = true
      }
    }
  }
  return order
}

/** The points in an order that makes a short open path with few blocked legs, each with the leg that reaches it. */
export function flyingOrder<T extends Point3>(
  points: readonly T[],
  start: Point3 | null,
  isClear: (from: Point3, to: Point3) => boolean,
  terrain: Terrain | null = null,
): (T & Leg)[] {
  const legBetween = (from: Point3 | null, to: Point3): Leg =>
    from
      ? { legM: distanceM(pointOnTerrain(from, terrain), pointOnTerrain(to, terrain)), legClear: isClear(from, to) }
      : { legM: 0, legClear: true }
  const fromStart = points.map((to) => legBetween(start, to))
  const between = points.map((from, i) => points.slice(0, i + 1).map((to) => legBetween(from, to)))
  const legOf = (from: number | undefined, to: number): Leg =>
    from === undefined ? fromStart[to] : between[Math.max(from, to)][Math.min(from, to)]
  const cost: Cost = (from, to) =>
    to === undefined ? 0 : legOf(from, to).legM + (legOf(from, to).legClear ? 0 : BLOCKED_M)
  const total = (order: number[]): number => order.reduce((sum, to, i) => sum + cost(order[i - 1], to), 0)
  return points
    .slice(0, TRIES)
    .map((_, first) => untangle(nearestNeighbourOrder(points.length, first, cost), cost))
    .reduce((a, b) => (total(b) < total(a) ? b : a))
    .map((to, i, order) => ({ ...points[to], ...legOf(order[i - 1], to) }))
}
