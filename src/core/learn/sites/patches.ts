import { clamp } from '../../common/math'
import { cholesky } from '../../common/regress/cholesky'

/** One site's readings: x, y and z of the moving end for each in turn, and its power. */
export interface Readings {
  spots: Float64Array
  dbm: Float64Array
}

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
/** Closer readings share their shadowing, and their GNSS error. */
const SMALLEST_PATCH_M = 6
/** Strong readings are near the site, where a metre counts for more: patches shrink tenfold over this many dB. */
const DB_PER_DECADE = 60
/** The shares of a reading's variance that no neighbour has, and of that, what averaging removes. */
const NUGGET = 0.25
const FADING = 0.7

interface Patch {
  rows: number[]
  centre: number[]
  dbm: number
  axis: number
  /** The patch with the most is split next. */
  urgency: number
}

function patchOf({ spots, dbm }: Readings, rows: number[]): Patch {
  const meanOf = (valueOf: (row: number) => number): number =>
    rows.reduce((sum, row) => sum + valueOf(row), 0) / rows.length
  const centre = [0, 1, 2].map((axis) => meanOf((row) => spots[3 * row + axis]))
  const sdsM = centre.map((middle, axis) => Math.sqrt(meanOf((row) => (spots[3 * row + axis] - middle) ** 2)))
  const [sdM, meanDbm] = [Math.max(...sdsM), meanOf((row) => dbm[row])]
  const urgency = sdM < SMALLEST_PATCH_M / 2 ? 0 : sdM * 10 ** (meanDbm / DB_PER_DECADE)
  return { rows, centre, dbm: meanDbm, axis: sdsM.indexOf(sdM), urgency }
}

/** Halves the ground again and again, so that a long stop counts once and a route by its length. `groups` of rows stay apart. */
export function splitIntoPatches(readings: Readings, groups: number[][], most: number): Patch[] {
  const patches = groups.map((rows) => patchOf(readings, rows))
  while (patches.length < most) {
    const next = patches.reduce((first, each) => (each.urgency > first.urgency ? each : first))
    if (next.urgency === 0) break
    const halves = [true, false].map((low) =>
      next.rows.filter((row) => readings.spots[3 * row + next.axis] < next.centre[next.axis] === low),
    )
    patches.splice(patches.indexOf(next), 1, ...halves.map((rows) => patchOf(readings, rows)))
  }
  return patches
}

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
