import { clamp } from '../../common/math'
import { cholesky } from '../../common/regress/cholesky'
import { type Readings, splitIntoPatches } from '../split-readings'

/** Readings averaged over patches of ground, with what makes their shadowing independent. */
export interface Patches extends Readings {
  count: number
  /** The RMS distance of the patches from their middle. */
  spreadM: number
  /** The lower Cholesky factor of their correlation, row by row. */
  factor: Float64Array
}

/** A regression costs the square of this, at each of some thousand trial positions. */
const MOST_PATCHES = 160
/** The shares of a reading's variance that no neighbour has, and of that, what averaging removes. */
const NUGGET = 0.25
const FADING = 0.7

export function toPatches(readings: Readings): Patches {
  const patches = splitIntoPatches(readings, [[...readings.dbm.keys()]], MOST_PATCHES)
  const count = patches.length
  const gapM = (a: number[], b: number[]): number => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2])
  const middle = [0, 1, 2].map((axis) => patches.reduce((sum, { centre }) => sum + centre[axis], 0) / count)
  const spreadM = Math.sqrt(patches.reduce((sum, { centre }) => sum + gapM(centre, middle) ** 2, 0) / count)
  // Gudmundson's exponential correlation. A wider survey sees larger things, such as hills, cast the shadows.
  const reachM = clamp(spreadM / 3, 50, 1000)
  const correlation = new Float64Array(count * count)
  patches.forEach(({ centre, rows }, i) => {
    for (let j = 0; j < i; j++)
      correlation[i * count + j] = (1 - NUGGET) * Math.exp(-gapM(centre, patches[j].centre) / reachM)
    correlation[i * count + i] = 1 - NUGGET * FADING * (1 - 1 / rows.length)
  })
  return {
    count,
    spreadM,
    spots: Float64Array.from(patches.flatMap(({ centre }) => centre)),
    dbm: Float64Array.from(patches, ({ dbm }) => dbm),
    factor: cholesky(correlation, count),
  }
}
