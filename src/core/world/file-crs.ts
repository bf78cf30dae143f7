import { InputError } from '../common/errors'
import { createProjection, crsNear, resolveCrs, type Crs } from './crs'
import type { Frame, LatLon } from './types'

/** The coordinate system that a file names, with the datum shift for `near`. */
export const resolveFileCrs = (text: string, fileName: string, near?: LatLon): Promise<Crs> =>
  resolveCrs(text.replace(/^urn:.*:EPSG:.*:/i, ''), near).catch(() => {
    const named = /^(EPSG|urn):[\w:.]{1,40}$/i.test(text) ? ` (${text})` : ''
    throw new InputError(
      `The coordinate system of ${fileName}${named} is not one that Beamscape can read. Export the file as WGS 84 (EPSG:4326).`,
    )
  })

/** The system with the datum shift for one of its own points. Any shift is near enough to tell the region. */
export const crsAt = (crs: Crs, x: number, y: number): Crs =>
  crsNear(crs, createProjection(crs.definition).toLatLon(x, y))

export const shiftWarnings = ({ lacksShift }: Crs, fileName: string): string[] =>
  lacksShift
    ? [
        `No shift from the datum of ${fileName} to WGS 84 is known for this place, so it may lie some hundreds of metres off. Export it as WGS 84 (EPSG:4326).`,
      ]
    : []

/** For whatever is written from a frame. Its own grid's values come back as they went in; all others pass through WGS 84. */
export async function frameShiftWarnings(frame: Frame): Promise<string[]> {
  const crs = frame.kind === 'projected' ? await resolveCrs(frame.crs, frame.origin).catch(() => null) : null
  return crs?.lacksShift
    ? [
        'No shift from the datum of this project’s grid to WGS 84 is known for the place. Positions in that grid are right, ' +
          'but latitudes, longitudes and other grids may lie some hundreds of metres off. Import with a PROJ string that has +towgs84.',
      ]
    : []
}
