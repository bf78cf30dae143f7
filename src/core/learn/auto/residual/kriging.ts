import { z } from 'zod'
import { instantiate, type WasmLoops } from '../../../common/wasm'
import { WASM_BASE64 } from './kriging-wasm'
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

/** The exports of assembly/kriging.ts, where each is described. */
interface KrigingLoops extends WasmLoops {
  measure(count: number): void
  covary(count: number, ...covariance: number[]): void
  solve(count: number): number
}

/** That module's columns: the fields of `POINT` up to the device, then each row's share of the nugget, then its weight. */
const ROWS = 48
const NOISE = (POINT.device + 1) * ROWS
const WEIGHTS = NOISE + ROWS

/** Simple kriging from one neighbourhood after another. */
export class Kriging {
  /** After `solve`: the variance of a new measurement about the estimate. */
  variance = NaN
  private readonly loops = instantiate<KrigingLoops>(WASM_BASE64)
  private readonly columns = new Float32Array(this.loops.memory.buffer)
  private readonly ids = new Int32Array(ROWS)
  private count = 0

  constructor(private readonly points: Float32Array) {}

  /** Takes the first `count` of `ids` as the neighbours of the point at `query[queryAt]`. */
  load(ids: Int32Array, count: number, query: Float32Array, queryAt: number): void {
    const { columns, points } = this
    this.count = count
    for (let row = 0; row <= (count | 3); row++) {
      const from = row < count ? points : query
      const at = row < count ? (this.ids[row] = ids[row]) * POINT_WIDTH : queryAt
      for (let field = 0; field <= POINT.device; field++) columns[field * ROWS + row] = from[at + field]
      columns[NOISE + row] = row < count ? 1 / Math.sqrt(points[at + POINT.links]) : 1
    }
    this.loops.measure(count)
  }

  /** Each part fades as (1 + d)⁻²: a mixture of exponentials, so valid in any dimension, with a long tail and no exp. */
  solve(covariance: Covariance): void {
    this.loops.covary(
      this.count,
      covariance.directional,
      1 / covariance.directionalM,
      1 / covariance.directionalRad,
      covariance.place,
      1 / covariance.placeM,
      covariance.pair,
      1 / covariance.pairNearM,
      1 / covariance.pairFarM,
      covariance.state,
      covariance.device,
      covariance.nugget,
    )
    this.variance = this.loops.solve(this.count)
  }

  /** One field of `POINT` at the query, by the weights of the last `solve`. */
  estimate(field: number): number {
    const { columns, points, ids } = this
    let sum = 0
    for (let i = 0; i < this.count; i++) sum += columns[WEIGHTS + i] * points[ids[i] * POINT_WIDTH + field]
    return sum
  }
}
