import { takeRows } from '../../../common/arrays'
import { buildKdTree } from '../../../common/kd-tree'
import { NeighbourSearch } from '../../../common/nearest'
import { writeTangents } from '../../../radio/orientation'
import type { Point3 } from '../../../world/types'

/** Links as samples of the beam patterns. */
export interface PatternSamples {
  beamCount: number
  /** Unit vectors in the platform's frame. */
  directions: Float32Array
  /** `beamCount` unit amplitudes for each. */
  amplitudes: Float32Array
  /** How surely each is a lone direct path. */
  weights: Float32Array
}

/** Keeps a slope from running wild where the neighbours lie in a line, or far to one side. */
const SLOPE_RIDGE = 0.005

/** Local linear regression of the amplitudes on direction (Cleveland's LOESS), over the samples in `pool`. */
export class PatternSmoother {
  /** After `read`: unit amplitudes, and the angle to the nearest sample. */
  readonly amplitudes: Float64Array
  nearestRad = NaN
  private readonly search: NeighbourSearch
  private readonly tangents = new Float64Array(6)
  /** Each neighbour's weight and its two offsets. */
  private readonly near: Float64Array

  constructor(
    private readonly samples: PatternSamples,
    private readonly pool: Int32Array,
    neighbours: number,
  ) {
    this.amplitudes = new Float64Array(samples.beamCount)
    this.search = new NeighbourSearch(buildKdTree(takeRows(samples.directions, pool, 3), 3), neighbours)
    this.near = new Float64Array(3 * neighbours)
  }

  read(direction: Point3, admits?: (sample: number) => boolean): Float64Array {
    const { search, pool, near, tangents, amplitudes: out } = this
    const { directions, amplitudes, weights, beamCount } = this.samples
    const found = search.find(
      Float32Array.of(direction.x, direction.y, direction.z),
      0,
      admits && ((id) => admits(pool[id])),
    )
    if (found === 0) return out.fill(1 / Math.sqrt(beamCount))
    this.nearestRad = Math.sqrt(search.squaredDistances[0])
    const reachSquared = 1.1 * search.squaredDistances[found - 1] + 1e-10
    writeTangents(direction, tangents)
    const sums = { w: 0, u: 0, v: 0, uu: 0, uv: 0, vv: 0 }
    for (let i = 0; i < found; i++) {
      const at = 3 * pool[search.ids[i]]
      const w = weights[at / 3] * (1 - search.squaredDistances[i] / reachSquared) ** 2
      const u = directions[at] * tangents[0] + directions[at + 1] * tangents[1]
      const v = directions[at] * tangents[3] + directions[at + 1] * tangents[4] + directions[at + 2] * tangents[5]
      near[3 * i] = w
      near[3 * i + 1] = u
      near[3 * i + 2] = v
      sums.w += w
      sums.u += w * u
      sums.v += w * v
      sums.uu += w * u * u
      sums.uv += w * u * v
      sums.vv += w * v * v
    }
    const [meanU, meanV] = [sums.u / sums.w, sums.v / sums.w]
    const uu = sums.uu / sums.w - meanU * meanU + SLOPE_RIDGE * reachSquared
    const vv = sums.vv / sums.w - meanV * meanV + SLOPE_RIDGE * reachSquared
    const uv = sums.uv / sums.w - meanU * meanV
    const alongU = (vv * meanU - uv * meanV) / (uu * vv - uv * uv)
    const alongV = (uu * meanV - uv * meanU) / (uu * vv - uv * uv)
    // A slope is followed no further than three spreads from the neighbours' middle.
    const trusted = Math.min(1, 3 / Math.sqrt(alongU * meanU + alongV * meanV + 1e-12))

    out.fill(0)
    for (let i = 0; i < found; i++) {
      const lean = alongU * (near[3 * i + 1] - meanU) + alongV * (near[3 * i + 2] - meanV)
      const weight = (near[3 * i] / sums.w) * (1 - trusted * lean)
      const row = pool[search.ids[i]] * beamCount
      for (let beam = 0; beam < beamCount; beam++) out[beam] += weight * amplitudes[row + beam]
    }
    let squares = 1e-300
    for (let beam = 0; beam < beamCount; beam++) squares += (out[beam] = Math.max(0, out[beam])) ** 2
    for (let beam = 0; beam < beamCount; beam++) out[beam] /= Math.sqrt(squares)
    return out
  }
}
