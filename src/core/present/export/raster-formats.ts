import type { Frame } from '../../world/types'
import { writeAsciiGrid } from './ascii-grid'
import { writeGeoTiff } from './geotiff'
import { writeKmz } from './kml'
import { isUtm, lonLatCrs, projectedCrs, type ExportCrs } from './layout'
import { writePicture } from './picture'
import type { Raster } from './raster'
import type { ExportedFile, Format } from './types'

/** GeoTIFF's keys hold codes up to this; higher ones are private. */
const MAX_GEOTIFF_CODE = 32766

/** The coordinate system that a format's pixels or points are laid out in. */
export function crsFor(format: Format, frame: Frame): ExportCrs {
  if (format === 'kmz' || format === 'kml' || format === 'geojson') return lonLatCrs(frame)
  return projectedCrs(frame, format === 'asc' ? isUtm : (epsg) => epsg <= MAX_GEOTIFF_CODE)
}

export const RASTER_WRITERS = {
  geotiff: (raster) => [{ suffix: '.tif', bytes: writeGeoTiff(raster) }],
  kmz: (raster) => [{ suffix: '.kmz', bytes: writeKmz(raster) }],
  png: writePicture,
  asc: writeAsciiGrid,
} satisfies Partial<Record<Format, (raster: Raster) => ExportedFile[]>>
