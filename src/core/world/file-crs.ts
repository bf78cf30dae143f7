import { InputError } from '../common/errors'
import { resolveCrs, type Crs } from './crs'

/** The coordinate system that a file names. */
export const resolveFileCrs = (text: string, fileName: string): Promise<Crs> =>
  resolveCrs(text.replace(/^urn:.*:EPSG:.*:/i, '')).catch(() => {
    const named = /^(EPSG|urn):[\w:.]{1,40}$/i.test(text) ? ` (${text})` : ''
    throw new InputError(
      `The coordinate system of ${fileName}${named} is not one that Beamscape can read. Export the file as WGS 84 (EPSG:4326).`,
    )
  })
