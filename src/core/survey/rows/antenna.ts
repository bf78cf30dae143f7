import { InputError } from '../../common/errors'
import { beamCountOf, DEFAULT_ANTENNA } from '../../radio/beams'
import { MAX_BEAMS } from '../../radio/schema'
import type { Antenna } from '../../radio/types'
import type { PowerColumns } from '../columns/power'
import { overLimit } from '../limits'
import { ImportQuestion } from '../question'
import type { Setup } from './setup'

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

/** The antenna whose gain a file's powers include, or null if they include none. */
export function antennaFor(power: PowerColumns, fileName: string, { options, codebook }: Setup): Antenna | null {
  if (!power.role.startsWith('rsrp')) return null
  const given: Antenna | null = codebook ? { kind: 'codebook', beams: codebook.beams } : options.antenna
  if (power.form === 'single') return given
  const antenna = given ?? DEFAULT_ANTENNA
  if (power.form !== 'wide') return antenna

  const beams = beamCountOf(antenna)
  const { length } = power.cells
  const last = Math.max(...power.cells.map(({ beam }) => beam))
  if (length > MAX_BEAMS) throw overLimit(fileName, `${MAX_BEAMS} beams`, 'Keep the beams that were swept.')
  // A pivot table leaves out the beams that nobody reported, but a short unbroken run is a smaller antenna.
  if (last <= beams && length <= beams && (last > length || length >= beams - 1)) return antenna
  const mismatch = `${fileName} has ${length} beam columns, up to number ${last}, but the ${given ? 'antenna' : 'default array'} has ${beams} beams.`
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
