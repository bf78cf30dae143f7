import { z } from 'zod'
import { MAX_NEIGHBOURS } from './neighbours'
import { POINT, POINT_WIDTH } from './support'

const positive = z.number().positive()

/** The covariance of two links' residuals: three parts, each with a variance and the distances over which it fades. */
export const covarianceSchema = z.object({
  /** Near ends close, and the same direction to the far end: the same clutter is in the way. */
  directional: positive,
  directionalM: positive,
  directionalRad: positive,
  /** Near ends close, whatever the far end: a courtyard, a pocket, a car. */
  place: positive,
  placeM: positive,
  /** Both ends close: the usual shadowing of one site. */
  pair: positive,
  pairNearM: positive,
  pairFarM: positive,
  /** How far apart the two LOS states set links, and two devices at the far end, in units of the distances above. */
  state: z.number().min(0),
  device: positive,
  nugget: positive,
})
export type Covariance = z.infer<typeof covarianceSchema>

const GAP_WIDTH = 5
const gapsLength = (neighbours: number): number => (GAP_WIDTH * neighbours * (neighbours + 1)) / 2

function distance(a: Float32Array, i: number, b: Float32Array, j: number): number {
  const dx = a[i] - b[j]
  const dy = a[i + 1] - b[j + 1]
  const dz = a[i + 2] - b[j + 2]
  return Math.sqrt(dx * dx + dy * dy + dz * dz)
}

/** A query's neighbours, with every distance among them, so that trying another covariance needs no new search. */
export interface Neighbourhood {
  count: number
  ids: Int32Array
  links: Float32Array
  /** The strict lower triangle, row by row, with the query as the last row. */
  gaps: Float32Array
}

export const allocateNeighbourhood = (capacity = MAX_NEIGHBOURS): Neighbourhood => ({
  count: capacity,
  ids: new Int32Array(capacity),
  links: new Float32Array(capacity),
  gaps: new Float32Array(gapsLength(capacity)),
})

/** Fills `out`, whose `count` says how many of `ids` to take. */
export function measureNeighbourhood(
  points: Float32Array,
  ids: Int32Array,
  query: Float32Array,
  queryAt: number,
  out: Neighbourhood,
): void {
  const { count, gaps } = out
  for (let row = 0, gap = 0; row <= count; row++) {
    const from = row < count ? points : query
    const i = row < count ? ids[row] * POINT_WIDTH : queryAt
    if (row < count) {
      out.ids[row] = ids[row]
      out.links[row] = points[i + POINT.links]
    }
    for (let column = 0; column < row; column++, gap += GAP_WIDTH) {
      const j = ids[column] * POINT_WIDTH
      gaps[gap] = distance(from, i + POINT.nearX, points, j + POINT.nearX)
      gaps[gap + 1] = distance(from, i + POINT.farX, points, j + POINT.farX)
      gaps[gap + 2] = distance(from, i + POINT.towardX, points, j + POINT.towardX)
      gaps[gap + 3] = Math.abs(from[i + POINT.pLos] - points[j + POINT.pLos])
      gaps[gap + 4] = +(from[i + POINT.device] !== points[j + POINT.device])
    }
  }
}

const STRIDE = MAX_NEIGHBOURS + 1

/** Simple kriging from one neighbourhood. */
export class Kriging {
  /** After `solve`: the variance of a new measurement about the estimate. */
  variance = NaN
  private readonly factor = new Float64Array(STRIDE * STRIDE)
  private readonly weights = new Float64Array(STRIDE)
  private readonly perDiagonal = new Float64Array(STRIDE)

  /**
   * One Cholesky factorisation, with the query as the last row, gives the weights and the variance. Each part fades as (1 + d)⁻²:
   * a mixture of exponentials, so a valid covariance in any dimension, with a long tail and no call to exp.
   */
  solve({ count, links, gaps }: Neighbourhood, covariance: Covariance): void {
    const { factor, weights, perDiagonal } = this
    const { directional, place, pair, state, device, nugget } = covariance
    const perDirectionalM = 1 / covariance.directionalM
    const perDirectionalRad = 1 / covariance.directionalRad
    const perPlaceM = 1 / covariance.placeM
    const perNearM = 1 / covariance.pairNearM
    const perFarM = 1 / covariance.pairFarM
    for (let row = 0, gap = 0; row <= count; row++) {
      const at = row * STRIDE
      let explained = 0
      for (let column = 0; column < row; column++, gap += GAP_WIDTH) {
        const apart = 1 + state * gaps[gap + 3]
        const a = apart + gaps[gap] * perDirectionalM + gaps[gap + 2] * perDirectionalRad
        const b = apart + gaps[gap] * perPlaceM
        const c = apart + gaps[gap] * perNearM + gaps[gap + 1] * perFarM + device * gaps[gap + 4]
        let value = directional / (a * a) + place / (b * b) + pair / (c * c)
        for (let k = 0, other = column * STRIDE; k < column; k++) value -= factor[at + k] * factor[other + k]
        value *= perDiagonal[column]
        factor[at + column] = value
        explained += value * value
      }
      const noise = row < count ? nugget / Math.sqrt(links[row]) : nugget
      this.variance = Math.max(1e-4, directional + place + pair + noise - explained)
      perDiagonal[row] = 1 / Math.sqrt(this.variance)
    }
    for (let row = count - 1; row >= 0; row--) {
      let value = factor[count * STRIDE + row]
      for (let later = row + 1; later < count; later++) value -= factor[later * STRIDE + row] * weights[later]
      weights[row] = value * perDiagonal[row]
    }
  }

  /** One field of `POINT` at the query, by the weights of the last `solve`. */
  estimate({ count, ids }: Neighbourhood, points: Float32Array, field: number): number {
    let sum = 0
    for (let i = 0; i < count; i++) sum += this.weights[i] * points[ids[i] * POINT_WIDTH + field]
    return sum
  }
}
