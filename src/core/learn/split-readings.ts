/** One site's readings: x, y and z of the moving end for each in turn, and its power. */
export interface Readings {
  spots: Float64Array
  dbm: Float64Array
}

/** Closer readings share their shadowing, and their GNSS error. */
const SMALLEST_PATCH_M = 6
/** Strong readings are near the site, where a metre counts for more: patches shrink tenfold over this many dB. */
const DB_PER_DECADE = 60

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
