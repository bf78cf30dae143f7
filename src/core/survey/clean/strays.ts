import { quantile, RAD_PER_DEG } from '../../common/math'
import { wrapDeg } from '../../geo/frame-plane'

export const METRES_PER_DEGREE = 111_200
/** A stray lies at least this far beyond all the rest. */
const LEAST_GAP_M = 800
/** More than this share of the points is a second area, and no accident. */
const MOST_STRAYS = 0.2

/** The median of one coordinate of pairs, from a sample of them. */
function medianOf(pairs: Float64Array, axis: number, map = (value: number): number => value): number {
  const count = pairs.length / 2
  // An odd step meets both ends of links, whose points alternate.
  const step = Math.floor(count / 4000) | 1
  return quantile(
    Float64Array.from({ length: Math.ceil(count / step) }, (_, i) => map(pairs[2 * i * step + axis])),
    0.5,
  )
}

/**
 * Turns pairs of `Spot` coordinates, in place, into rough metres east and north of their median, which is returned.
 * That is good enough to tell near from far before a frame exists, and it works across the antimeridian.
 */
export function roughMetres(
  points: Float64Array,
  onEarth: boolean,
): { points: Float64Array; centre: [number, number] } {
  const a = medianOf(points, 0)
  const nearAntimeridian = onEarth && medianOf(points, 1, Math.abs) > 90
  const b = medianOf(points, 1, (value) => (nearAntimeridian && value < 0 ? value + 360 : value))
  const eastPerDegree = METRES_PER_DEGREE * Math.cos(a * RAD_PER_DEG)
  for (let i = 0; i < points.length; i += 2) {
    const first = points[i] - a
    const second = points[i + 1] - b
    points[i] = onEarth ? wrapDeg(second) * eastPerDegree : first
    points[i + 1] = onEarth ? first * METRES_PER_DEGREE : second
  }
  return { points, centre: [a, b] }
}

/** The few points, given in metres from their median, that a wide ring of empty ground parts from the rest. */
export function findStrays(points: Float64Array): number[] {
  const distancesM = new Float64Array(points.length / 2)
  let farthestM = 0
  for (let i = 0; i < distancesM.length; i++) {
    distancesM[i] = Math.sqrt(points[2 * i] ** 2 + points[2 * i + 1] ** 2)
    farthestM = Math.max(farthestM, distancesM[i])
  }
  if (farthestM < LEAST_GAP_M) return []
  const sorted = distancesM.slice().sort()
  let last = Math.ceil((1 - MOST_STRAYS) * sorted.length) - 1
  // A sparse survey of a large area has wide gaps of its own, so the gap must be wide for the area too.
  while (last + 1 < sorted.length && sorted[last + 1] - sorted[last] < Math.max(LEAST_GAP_M, sorted[last])) last++
  const strays: number[] = []
  distancesM.forEach((distanceM, i) => distanceM > sorted[last] && strays.push(i))
  return strays
}
