import { type Command, Option } from 'commander'
import { DEFAULT_ANTENNA } from '../../core/radio/beams'
import type { Antenna } from '../../core/radio/types'
import { UsageError } from './command'
import { arraySize } from './import-values'
import { finiteNumber, numberFrom } from './values'

export interface AntennaFlags {
  array?: { columns: number; rows: number }
  azimuth?: number
  downtilt?: number
  element?: 'isotropic' | 'tr38901'
  codebook?: string
}

export const declareAntennaFlags = (command: Command, otherwise: string): Command =>
  command
    .option('--array <MxN>', `columns by rows of the array (default: ${otherwise})`, arraySize)
    .option(
      '--azimuth <deg>',
      'where an upright array faces, clockwise from north (default: it faces down)',
      finiteNumber,
    )
    .option('--downtilt <deg>', "an upright array's tilt below the horizon", numberFrom(-90, 90))
    .addOption(
      new Option('--element <pattern>', "the pattern of the array's elements").choices(['isotropic', 'tr38901']),
    )
    .option('--codebook <file>', "each beam's direction, widths and peak gain, in place of an array")

/** The saved array, or the default one, with what the flags change. */
export function antennaOf(
  { array, azimuth, downtilt, element, codebook }: AntennaFlags,
  saved: Antenna | null,
): Antenna | null {
  if ([array, azimuth, downtilt, element].every((flag) => flag === undefined)) return saved
  if (codebook)
    throw new UsageError(
      '--codebook takes the place of --array, --azimuth, --downtilt and --element. Turn it with --heading.',
    )
  const base = saved?.kind === 'array' ? saved : DEFAULT_ANTENNA
  const tilt = base.mounting.kind === 'tilted' ? base.mounting : { azimuthDeg: 0, downtiltDeg: 0 }
  const tilted = {
    kind: 'tilted',
    azimuthDeg: azimuth ?? tilt.azimuthDeg,
    downtiltDeg: downtilt ?? tilt.downtiltDeg,
  } as const
  return {
    ...base,
    ...array,
    element: element ?? base.element,
    mounting: (azimuth ?? downtilt) === undefined ? base.mounting : tilted,
  }
}
