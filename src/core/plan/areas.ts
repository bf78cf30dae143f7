import { InputError } from '../common/errors'
import { placeBuildings } from '../world/buildings'
import { parseGeoJsonPolygons } from '../world/buildings-geojson'
import type { Frame } from '../world/types'
import type { Polygon } from './types'

/** No-fly zones or areas to serve, from GeoJSON. Nothing is skipped: a zone left out would be flown into. */
export function readPolygons(geoJsonText: string, frame: Frame, fileName: string): Polygon[] {
  const file = parseGeoJsonPolygons(geoJsonText, fileName)
  if (file.skipped > 0) {
    throw new InputError(
      `${file.skipped} of the features in ${fileName} are not valid polygons. Remove them, or buffer points and lines into polygons.`,
    )
  }
  return placeBuildings(file, frame, fileName).buildings.map(({ rings }) => ({ rings }))
}
