import { InputError } from '../../common/errors'
import { beamCountOf, DEFAULT_ANTENNA } from '../../radio/beams'
import { MAX_BEAMS } from '../../radio/schema'
import type { Antenna } from '../../radio/types'
import type { PowerColumns } from '../columns/power'
import { overLimit } from '../limits'
import { ImportQuestion } from '../question'
import type { Setup } from './setup'

export const DEFAULT_BEAMS = beamCountOf(DEFAULT_ANTENNA)

/** The antenna of the options or a codebook. Null where nobody described one. */
export const givenAntenna = ({ options, codebook }: Setup): Antenna | null =>
  codebook ? { kind: 'codebook', beams: codebook.beams } : options.antenna

/** Whether its beams' directions were stated, and so can be checked against a survey. Any other kind's come from one. */
export const hasGeometry = ({ kind }: Antenna): boolean => kind === 'array' || kind === 'codebook'

export const tooManyBeams = (fileName: string): InputError =>
  overLimit(fileName, `${MAX_BEAMS} beams`, 'Keep the beams that were swept, and number them from 0.')

export const antennaRemedy = (antenna: Antenna): string =>
  hasGeometry(antenna)
    ? 'Set --array or --codebook.'
    : "Give a file of the model's own beams, or fit again with this one too."

/** The squarest arrays that have so many beams. */
function arraysOf(beams: number): [number, number][] {
  const sides = Array.from({ length: beams }, (_, i) => i + 1).filter((side) => beams % side === 0)
  const lopsided = (side: number): number => Math.abs(Math.log((side * side) / beams))
  return sides
    .reverse()
    .sort((a, b) => lopsided(a) - lopsided(b))
    .slice(0, 3)
    .map((columns) => [columns, beams / columns])
}

/** Refuses numbered columns that can't be the beams of the given antenna, or of any. */
function checkBeamColumns(length: number, last: number, fileName: string, setup: Setup): void {
  if (length > MAX_BEAMS) throw tooManyBeams(fileName)
  const antenna = givenAntenna(setup)
  const has = `${fileName} has ${length} beam columns, up to number ${last}`
  if (!antenna) {
    // Such as "rsrp_700" and "rsrp_1800", which are bands.
    if (last <= Math.max(DEFAULT_BEAMS, Math.min(16 * length, MAX_BEAMS))) return
    throw new InputError(
      `${has}, which are unlike beam numbers. If they are beams, number them from 0. If not, one is the power. Name it with --column rsrp_dbm=HEADER.`,
    )
  }
  const beams = beamCountOf(antenna)
  const mismatch = `${has}, but the antenna has ${beams} beams.`
  if (last <= beams && length <= beams) {
    // A pivot table leaves out the beams that nobody reported, but a short unbroken run is a smaller antenna.
    if (last > length || length >= beams - 1) return
    // A model's antenna is not in doubt.
    if (setup.frame || !hasGeometry(antenna))
      return setup.ledger.warn(`${mismatch} The others are taken as not reported.`)
  }
  if (!hasGeometry(antenna)) throw new InputError(`${mismatch} ${antennaRemedy(antenna)}`)
  if (antenna.kind !== 'array') throw new InputError(`${mismatch} Give the codebook that was used.`)
  throw new ImportQuestion(
    `${mismatch} Which array was it?`,
    arraysOf(length).map(([columns, rows]) => ({
      label: `${columns} columns by ${rows} rows`,
      flag: `--array ${columns}x${rows}`,
      patch: { antenna: { ...antenna, columns, rows } },
    })),
  )
}

/** The highest beam number that a file's records need room for, as far as its header tells. 1 for one power a link. */
export function beamRoomFor({ form, cells }: PowerColumns, fileName: string, setup: Setup): number {
  if (form === 'single') return 1
  const last = form === 'wide' ? Math.max(...cells.map(({ beam }) => beam)) : 0
  if (form === 'wide') checkBeamColumns(cells.length, last, fileName, setup)
  const antenna = givenAntenna(setup)
  if (antenna) return beamCountOf(antenna)
  const first = cells.some(({ beam }) => beam === 0) ? 0 : 1
  // A short unbroken run of columns is never taken for the default array.
  const isOwnAntenna =
    form === 'wide' && setup.sources.length === 1 && cells.length < DEFAULT_BEAMS - 1 && last < cells.length + first
  return Math.max(last, isOwnAntenna ? 2 : DEFAULT_BEAMS)
}
