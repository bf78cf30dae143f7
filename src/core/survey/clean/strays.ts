import { quantile, RAD_PER_DEG } from '../../common/math'
import { wrapDeg } from '../../world/frame-plane'
import { spreadIndices } from '../sample'

export const METRES_PER_DEGREE = 111_200
/** A stray lies at least this far beyond all the rest. */
export const LEAST_GAP_M = 800
/** Points this far beyond the rest are no part of the survey, even if they are many. */
const SURE_GAP_M = 50_000

/** The median of one coordinate of pairs, from a sample of them. */
function medianOf(pairs: Float64Array, axis: number, map = (value: number): number => value): number {
  return quantile(
    spreadIndices(pairs.length / 2, 4000).map((i) => map(pairs[2 * i + axis])),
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
  for (let i = 0; i < distancesM.length; i++) {
    distancesM[i] = Math.sqrt(points[2 * i] ** 2 + points[2 * i + 1] ** 2)
  }
  const sorted = distancesM.slice().sort()
  const partsStrays = (last: number): boolean => {
    const gapM = sorted[last + 1] - sorted[last]
    // Many points beyond a gap are a second area or a far mast. A large survey has wide gaps of its own.
    const few = sorted.length - 1 - last <= Math.max(20, 0.02 * sorted.length)
    return gapM > SURE_GAP_M || (few && gapM > Math.max(LEAST_GAP_M, 0.4 * sorted[last]))
  }
  let last = Math.ceil(0.8 * sorted.length) - 1
  while (last + 1 < sorted.length && !partsStrays(last)) last++
  const strays: number[] = []
  distancesM.forEach((distanceM, i) => distanceM > sorted[last] && strays.push(i))
  return strays
}
