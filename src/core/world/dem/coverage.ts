import { InputError } from '../../common/errors'
import { lengthText } from '../../common/text'
import { layersName } from '../file-formats'
import { forCellsIn, gapM } from '../grid'
import type { Bounds, GroundGrid } from '../types'
import type { LocatedDem } from './locate'
import { KNOWN, NO_DATA, OUTSIDE } from './mosaic'

/** With less of a survey's ground than this, most of its terrain would be invented. */
const LEAST_SHARE = 0.5

/** `subject` is what `bounds` are of, such as "the survey". */
export function missedError(dems: readonly LocatedDem[], bounds: Bounds, subject: string): InputError {
  const awayM = Math.min(...dems.map((dem) => (dem.bounds ? gapM(dem.bounds, bounds) : Infinity)))
  const where =
    awayM === Infinity
      ? ': it lies on the other side of the Earth'
      : awayM > 0
        ? `: it lies ${lengthText(awayM)} away`
        : ''
  return new InputError(
    `The terrain (${layersName(dems)}) misses ${subject}${where}. Give the tiles of this place, or check the coordinate systems.`,
  )
}

const percentText = (share: number): string =>
  share < 0.001 ? 'under 0.1 %' : `${Number((100 * share).toPrecision(2))} %`

/** Warns of the ground within `bounds` that has no height, or refuses if that is most of it. A null `subject` is the files' own area. */
export function checkCoverage(
  { grid, state }: { grid: GroundGrid; state: Uint8Array },
  dems: readonly LocatedDem[],
  bounds: Bounds,
  subject: string | null,
): string[] {
  const counts = [0, 0, 0, 0]
  forCellsIn(grid, bounds, (cell) => counts[state[cell]]++)
  const total = counts[KNOWN] + counts[NO_DATA] + counts[OUTSIDE]
  const [known, holes, outside] = [KNOWN, NO_DATA, OUTSIDE].map((kind) => counts[kind] / total)
  const terrain = `The terrain (${layersName(dems)})`
  const area = subject ? `the area of ${subject}` : 'its area'
  const remedy = 'Add the neighbouring tiles, or a coarser one such as SRTM.'
  if (subject && outside === 1) throw missedError(dems, bounds, subject)
  if (!(known > 0)) throw new InputError(`${terrain} holds only no-data over ${area}. Give other tiles.`)
  if (subject && known < LEAST_SHARE)
    throw new InputError(`${terrain} has heights for only ${percentText(known)} of ${area}. ${remedy}`)
  const warnings: string[] = []
  // Files seldom lie square to the frame, so the rectangle around them always has some ground outside them.
  if (outside > (subject ? 0 : 0.2))
    warnings.push(`${terrain} leaves out ${percentText(outside)} of ${area}, where its edge was carried on. ${remedy}`)
  if (holes > 0)
    warnings.push(
      `${terrain} has holes (no data) in ${percentText(holes)} of ${area}. They were filled from the heights around them.`,
    )
  return warnings
}
