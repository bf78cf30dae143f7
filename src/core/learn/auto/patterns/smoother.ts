import { takeRows } from '../../../common/arrays'
import { buildKdTree } from '../../../common/kd-tree'
import { NeighbourSearch } from '../../../common/nearest'
import { centreWeights } from '../../../common/regress/local'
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
const MOST_SPREADS = 3

/** Local linear regression of the amplitudes on direction (Cleveland's LOESS), over the samples in `pool`. */
export class PatternSmoother {
  /** After `read`: unit amplitudes, and the angle to the nearest sample. */
  readonly amplitudes: Float64Array
  nearestRad = NaN
  private readonly search: NeighbourSearch
  private readonly tangents = new Float64Array(6)
  /** Each neighbour's weight, and its two offsets across the direction. */
  private readonly near: Float64Array
  private readonly offsets: Float64Array

  constructor(
    private readonly samples: PatternSamples,
    private readonly pool: Int32Array,
    neighbours: number,
  ) {
    this.amplitudes = new Float64Array(samples.beamCount)
    this.search = new NeighbourSearch(buildKdTree(takeRows(samples.directions, pool, 3), 3), neighbours)
    this.near = new Float64Array(neighbours)
    this.offsets = new Float64Array(2 * neighbours)
  }

  read(direction: Point3, admits?: (sample: number) => boolean): Float64Array {
    const { search, pool, near, offsets, tangents, amplitudes: out } = this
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
    for (let i = 0; i < found; i++) {
      const at = 3 * pool[search.ids[i]]
      near[i] = weights[at / 3] * (1 - search.squaredDistances[i] / reachSquared) ** 2
      offsets[2 * i] = directions[at] * tangents[0] + directions[at + 1] * tangents[1]
      offsets[2 * i + 1] =
        directions[at] * tangents[3] + directions[at + 1] * tangents[4] + directions[at + 2] * tangents[5]
    }
    centreWeights(near, offsets, found, SLOPE_RIDGE * reachSquared, MOST_SPREADS)

    out.fill(0)
    for (let i = 0; i < found; i++) {
      const weight = near[i]
      const row = pool[search.ids[i]] * beamCount
      for (let beam = 0; beam < beamCount; beam++) out[beam] += weight * amplitudes[row + beam]
    }
    let squares = 1e-300
    for (let beam = 0; beam < beamCount; beam++) squares += (out[beam] = Math.max(0, out[beam])) ** 2
    for (let beam = 0; beam < beamCount; beam++) out[beam] /= Math.sqrt(squares)
    return out
  }
}
