import { clamp } from '../../common/math'
import type { Terrain } from '../../world/types'

/** Gentle ground is steepened until its typical slope is this, or it would show nothing. */
const TYPICAL_SLOPE = 0.3
const MOST_EXAGGERATION = 8

/** The rise per metre eastward and northward, by Horn's 3 × 3 differences. */
function slopesOf({ grid: { columns, rows, cellM }, heightM: z }: Terrain): [Float32Array, Float32Array] {
  const [eastward, northward] = [new Float32Array(z.length), new Float32Array(z.length)]
  for (let row = 0, at = 0; row < rows; row++) {
    const [s, n] = [row > 0 ? -columns : 0, row < rows - 1 ? columns : 0]
    for (let column = 0; column < columns; column++, at++) {
      const w = column > 0 ? -1 : 0
      const e = column < columns - 1 ? 1 : 0
      const [rising, falling] = [z[at + n + e] - z[at + s + w], z[at + s + e] - z[at + n + w]]
      eastward[at] = (rising + falling + 2 * (z[at + e] - z[at + w])) / (4 * cellM * (e - w || 1))
      northward[at] = (rising - falling + 2 * (z[at + n] - z[at + s])) / (4 * cellM * ((n - s) / columns || 1))
    }
  }
  return [eastward, northward]
}

/** For each cell, Lambert's law for a sun 45° up in the north-west, less what level ground gets. */
export function hillshade(terrain: Terrain): Float32Array {
  const [eastward, northward] = slopesOf(terrain)
  const squares = eastward.reduce((sum, east, cell) => sum + east ** 2 + northward[cell] ** 2, 0)
  const steepen = clamp(TYPICAL_SLOPE / Math.sqrt(squares / eastward.length), 1, MOST_EXAGGERATION)
  return eastward.map((slope, cell) => {
    const east = steepen * slope
    const north = steepen * northward[cell]
    return (Math.SQRT1_2 + (east - north) / 2) / Math.sqrt(1 + east * east + north * north) - Math.SQRT1_2
  })
}
