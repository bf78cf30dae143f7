import type { Rng } from '../../../common/random'
import { groundHeightM } from '../../../world/terrain'
import type { Terrain } from '../../../world/types'

/** Of a length in metres: the mean and standard deviation of its logarithm. */
export interface LogNormal {
  mean: number
  sd: number
}

/** What obstacles are like, before any one of them is seen. */
export interface ObstaclePrior {
  side: LogNormal
  height: LogNormal
  /** How many boxes the area is expected to hold. */
  count: number
  leastSideM: number
  leastHeightM: number
  mostHeightM: number
  /** What those heights are above, in the rays' coordinates. Absent, the ground is flat. */
  terrain?: Terrain | null
}

/** Up to a constant: see `logScale`. */
export function logDensity({ mean, sd }: LogNormal, valueM: number): number {
  const log = Math.log(valueM)
  return -0.5 * ((log - mean) / sd) ** 2 - log
}

export const logScale = ({ sd }: LogNormal): number => -Math.log(sd * Math.sqrt(2 * Math.PI))

export const drawFrom = ({ mean, sd }: LogNormal, rng: Rng): number => Math.exp(mean + sd * rng.normal())

export const groundUnder = ({ terrain = null }: ObstaclePrior, { x, y }: { x: number; y: number }): number =>
  groundHeightM(terrain, x, y)
