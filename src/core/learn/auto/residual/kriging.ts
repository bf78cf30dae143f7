import { z } from 'zod'
import { instantiate, layOut, type WasmLoops } from '../../../common/wasm'
import { WASM_BASE64 } from './kriging-wasm'
import { POINT, POINT_WIDTH } from './support'

const positive = z.number().positive()

/** The covariance of two links' residuals: three parts, each with a variance and the distances over which it fades. */
export const covarianceSchema = z.object({
  /** Near ends close, and the same direction to the far end: the same clutter is in the way. */
  directional: z.number().min(0),
  directionalM: positive,
  directionalRad: positive,
  /** Near ends close, whatever the far end: a courtyard, a pocket, a car. */
  place: z.number().min(0),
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

/** The exports of assembly/kriging.ts, where each is described. A system is known by its address. */
interface KrigingLoops extends WasmLoops {
  systemAt(index: number): number
  idsAt(): number
  measure(count: number): void
  measureQuery(): void
  factorise(system: number): void
  solve(system: number): number
}

/** That module's columns are the fields of `POINT`, and its estimates follow them. */
const ROWS = 48
const ESTIMATES = POINT_WIDTH * ROWS

/** Simple kriging, under up to two covariances at once. Queries that share their neighbours share most of the work. */
export class Kriging {
  /** After `solve`: the variance of a new measurement about the estimate. */
  variance = NaN
  private readonly loops = instantiate<KrigingLoops>(WASM_BASE64)
  private readonly floats: Float32Array
  private readonly ids: Int32Array
  private systems: number[] = []

  constructor(points: Float32Array) {
    const { loops } = this
    const at = layOut(loops, { points: points.byteLength }, loops.idsAt() + 4 * ROWS)
    this.floats = new Float32Array(loops.memory.buffer)
    this.ids = new Int32Array(loops.memory.buffer, loops.idsAt(), ROWS)
    this.floats.set(points, at.points / 4)
  }

  /** Each part fades as (1 + d)⁻²: a mixture of exponentials, so valid in any dimension, with a long tail and no exp. */
  setCovariances(...covariances: Covariance[]): void {
    this.systems = covariances.map((each, index) => {
      const system = this.loops.systemAt(index)
      const directional = [each.directional, 1 / each.directionalM, 1 / each.directionalRad]
      const pair = [each.pair, 1 / each.pairNearM, 1 / each.pairFarM]
      const numbers = [...directional, each.place, 1 / each.placeM, ...pair, each.state, each.device, each.nugget]
      this.floats.set(numbers, system / 4)
      return system
    })
  }

  /** Takes the first `count` of `ids` as the neighbours. Those after it, if any, must be points too. */
  setNeighbours(ids: Int32Array, count: number): void {
    const { loops } = this
    this.ids.set(ids)
    loops.measure(count)
    for (const system of this.systems) loops.factorise(system)
  }

  setQuery(queries: Float32Array, at: number): void {
    for (let field = 0; field <= POINT.device; field++) this.floats[(field + 1) * ROWS - 1] = queries[at + field]
    this.loops.measureQuery()
  }

  /** Kriges the query under the covariance with this index. */
  solve(covariance: number): void {
    this.variance = this.loops.solve(this.systems[covariance])
  }

  /** After `solve`: one of the residuals of `POINT` at the query. */
  estimate(field: number): number {
    return this.floats[ESTIMATES + field - POINT.residual]
  }
}
