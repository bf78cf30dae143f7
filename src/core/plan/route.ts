import type { Point3 } from '../geo/types'
import { distanceM } from './distance'

type Cost = (from: Point3 | null, to: Point3 | null) => number

/** An end of the route that is free (null) costs nothing to join. */
const legM: Cost = (from, to) => (from && to ? distanceM(from, to) : 0)

function nearestNeighbourRoute<T extends Point3>(points: readonly T[], first: T): T[] {
  const left = new Set(points)
  const route: T[] = []
  for (let at: T | undefined = first; at;) {
    route.push(at)
    left.delete(at)
    const here: T = at
    at = [...left].reduce<T | undefined>((a, b) => (a && distanceM(here, a) <= distanceM(here, b) ? a : b), undefined)
  }
  return route
}

/** 2-opt: reverses stretches of the route for as long as that shortens it. */
function untangle<T extends Point3>(route: T[], start: Point3 | null): T[] {
  for (let improved = true; improved;) {
    improved = false
    for (let i = 0; i < route.length - 1; i++) {
      for (let j = i + 1; j < route.length; j++) {
        const [before, after] = [route[i - 1] ?? start, route[j + 1] ?? null]
        const savedM = legM(before, route[i]) + legM(route[j], after) - legM(before, route[j]) - legM(route[i], after)
        if (savedM <= 1e-9) continue
        route.splice(i, j - i + 1, ...route.slice(i, j + 1).reverse())
        improved = true
      }
    }
  }
  return route
}

export const legsM = (route: readonly Point3[], start: Point3 | null): number[] =>
  route.map((point, i) => legM(route[i - 1] ?? start, point))

const TRIES = 20

/** The points in an order that makes a short open path, from `start` if there is one. */
export function flyingOrder<T extends Point3>(points: readonly T[], start: Point3 | null): T[] {
  const lengthM = (route: T[]): number => legsM(route, start).reduce((sum, leg) => sum + leg, 0)
  return points
    .slice(0, TRIES)
    .map((first) => untangle(nearestNeighbourRoute(points, first), start))
    .reduce((a, b) => (lengthM(b) < lengthM(a) ? b : a))
}
