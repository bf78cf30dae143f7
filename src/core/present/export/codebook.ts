import { InputError } from '../../common/errors'
import { mainLobes } from '../../radio/main-lobes'
import type { RadioSetup } from '../../radio/types'
import { csvChunks, rounded } from './csv'
import { utf8 } from './text'

const HEADER = ['beam', 'azimuth_deg', 'elevation_deg', 'azimuth_width_deg', 'elevation_width_deg', 'peak_gain_db']

/** A model's learned beams, in the form that an import reads a codebook in. */
export function codebookCsv({ learned }: RadioSetup): Uint8Array {
  if (!learned) {
    throw new InputError(
      'This model learned no beams, so there is no codebook to export. The default method learns them from per-beam ' +
        'powers, where no antenna is described or the described one does not fit.',
    )
  }
  const rows = mainLobes(learned).map((lobe, beam) =>
    [beam, lobe.azimuthDeg, lobe.elevationDeg, lobe.azimuthWidthDeg, lobe.elevationWidthDeg, lobe.peakGainDb].map(
      (value) => rounded(value, 2),
    ),
  )
  return utf8(csvChunks(HEADER, rows))
}
