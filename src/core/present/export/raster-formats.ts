import type { Frame } from '../../world/types'
import { writeAsciiGrid } from './ascii-grid'
import { writeGeoTiff } from './geotiff'
import { isUtm, lonLatCrs, projectedCrs, type ExportCrs } from './layout'
import type { Raster } from './raster'
import type { ExportedFile, Format } from './types'

/** GeoTIFF's keys hold codes up to this; higher ones are private. */
const MAX_GEOTIFF_CODE = 32766

/** The coordinate system that a format's pixels or points are laid out in. */
export function crsFor(format: Format, frame: Frame): ExportCrs {
  if (format === 'kmz' || format === 'kml' || format === 'geojson') return lonLatCrs(frame)
  return projectedCrs(frame, format === 'asc' ? isUtm : (epsg) => epsg <= MAX_GEOTIFF_CODE)
}

/** The pictures' writers are loaded when they are wanted, since their libraries take as long as a small map. */
export const RASTER_WRITERS = {
  geotiff: async (raster) => [{ suffix: '.tif', bytes: writeGeoTiff(raster) }],
  kmz: async (raster) => [{ suffix: '.kmz', bytes: (await import('./kml')).writeKmz(raster) }],
  png: async (raster) => (await import('./picture')).writePicture(raster),
  asc: async (raster) => writeAsciiGrid(raster),
} satisfies Partial<Record<Format, (raster: Raster) => Promise<ExportedFile[]>>>
