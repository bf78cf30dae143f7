import type { Point3 } from '../../world/types'
import type { Route } from '../results'
import { flyingOrder, type Cost } from './order'
import type { Router } from './router'

/** More than any detour takes, so that an order with fewer blocked legs always wins. */
const BLOCKED_S = 1e7
const MOST_REORDERS = 6

export interface TourRequest {
  takeOff: Point3
  stops: readonly (Point3 & { benefit: number })[]
  dwellS: number
  enduranceS: number
}

export interface Tour {
  /** Indices of the stops that are flown. It is empty if not even one is within the endurance. */
  order: number[]
  /** The way to each of them in turn, or null where none was found. */
  legs: (Point3[] | null)[]
  route: Route | null
}

/** A round trip from the take-off. While it outlasts the endurance, the stop that teaches least for its time is dropped. */
export function planTour(router: Router, { takeOff, stops, dwellS, enduranceS }: TourRequest): Tour {
  const keyOf = (a = -1, b = -1): number => (Math.min(a, b) + 1) * (stops.length + 1) + Math.max(a, b) + 1
  const legs = new Map<number, Point3[] | null>()
  const timesS = new Map<number, number>()
  const bothWaysS = (points: Point3[]): number => (router.timeS(points) + router.timeS([...points].reverse())) / 2

  function legOf(from = -1, to = -1): Point3[] | null {
    const [key, low, high] = [keyOf(from, to), Math.min(from, to), Math.max(from, to)]
    if (!legs.has(key)) {
      const found = low < 0 ? router.fromTakeOff(takeOff, stops[high]) : router.between(stops[low], stops[high])
      legs.set(key, found)
      timesS.set(key, found ? bothWaysS(found) : BLOCKED_S)
    }
    const leg = legs.get(key) ?? null
    return leg && from > to ? [...leg].reverse() : leg
  }

  /** Routing every pair would take long, so a leg is taken as straight until an order uses it. */
  const cost: Cost = (from = -1, to = -1) => {
    const [key, low, high] = [keyOf(from, to), Math.min(from, to), Math.max(from, to)]
    if (from === to) return 0
    const known = timesS.get(key)
    if (known !== undefined) return known
    const straightS = bothWaysS([
      ...(low < 0 ? [takeOff, { ...takeOff, z: stops[high].z }] : [stops[low]]),
      stops[high],
    ])
    timesS.set(key, straightS)
    return straightS
  }

  const legsOf = (order: number[]): (Point3[] | null)[] => [...order, -1].map((to, i) => legOf(order[i - 1], to))
  const timeOf = (order: number[]): number =>
    legsOf(order).reduce((sumS, leg) => sumS + (leg ? router.timeS(leg) : BLOCKED_S), order.length * dwellS)

  function reordered(given: number[]): number[] {
    let best: { order: number[]; timeS: number } | undefined
    for (let round = 0, routed = -1; round < MOST_REORDERS && legs.size > routed; round++) {
      routed = legs.size
      const order = flyingOrder(given, cost)
      const timeS = timeOf(order)
      if (!best || timeS < best.timeS) best = { order, timeS }
    }
    return best?.order ?? given
  }

  let order = reordered([...stops.keys()])
  // Without an endurance, a leg with no way is reported rather than dropped.
  while (order.length > 0 && timeOf(order) > enduranceS) {
    const worth = order.map((stop, i, { [i - 1]: before, [i + 1]: after }) => {
      const savedS = cost(before, stop) + cost(stop, after) - cost(before, after) + dwellS
      return stops[stop].benefit / Math.max(savedS, 1)
    })
    order = order.filter((_, i) => i !== worth.indexOf(Math.min(...worth)))
  }
  if (order.length === 0) return { order, legs: [], route: null }

  const flown = legsOf(order)
  const whole = flown.flatMap((points, i) => (points ? { points, stop: i < order.length ? i : null } : []))
  return { order, legs: flown.slice(0, -1), route: whole.length === flown.length ? router.join(whole, dwellS) : null }
}
