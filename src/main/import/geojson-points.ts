import { InputError } from '../../core/common/errors'
import { createProjection, type Projection } from '../../core/world/crs'
import { crsAt, resolveFileCrs, shiftWarnings } from '../../core/world/file-crs'
import { crsMemberOf, jsonValuesOf } from '../../core/world/json-values'
import { decodeText, numberCell, type Place, type PointRow, pointsAsCsv } from './point-rows'

type Json = Record<string, unknown>
const isObject = (value: unknown): value is Json => typeof value === 'object' && value !== null

/** Nested properties get headers such as "lte.rsrp". */
function flatten(value: unknown, header: string, cells: PointRow, depth = 0): PointRow {
  if (!isObject(value)) {
    if (value !== null && header) cells.set(header, typeof value === 'number' ? numberCell(value) : String(value))
  } else if (depth < 4) {
    for (const [key, inner] of Object.entries(value))
      flatten(inner, header ? `${header}.${key}` : key, cells, depth + 1)
  }
  return cells
}

/** That of any other system that the file names. `first` settles its datum shift. */
async function projectionOf(document: unknown, first: Place, name: string): Promise<Projection | null> {
  const crs = crsMemberOf(document)
  if (crs === null) return null
  const placed = crsAt(await resolveFileCrs(crs, name), first.lon, first.lat)
  // The points go on as plain degrees, in which nothing would show the doubt.
  const [doubt] = shiftWarnings(placed, name)
  if (doubt) throw new InputError(doubt)
  return createProjection(placed.definition)
}

/** With the file's own x as `lon`, and its y as `lat`. */
function placeOf(geometry: unknown): Place | null {
  if (!isObject(geometry) || !Array.isArray(geometry.coordinates)) return null
  const { type, coordinates } = geometry
  const point =
    type === 'Point' ? coordinates : type === 'MultiPoint' && coordinates.length === 1 ? coordinates[0] : null
  if (!Array.isArray(point)) return null
  const [lon, lat, height] = [0, 1, 2].map((axis) =>
    typeof point[axis] === 'number' || (typeof point[axis] === 'string' && point[axis] !== '')
      ? Number(point[axis])
      : NaN,
  )
  // The standard says above the ellipsoid, and tools write whatever they have.
  return { lat, lon, height, heightHeader: 'point altitude' }
}

/** The point features of a GeoJSON file as CSV text, with a column for each property. */
export async function geoJsonAsCsv(bytes: Buffer, name: string): Promise<Iterable<string>> {
  const documents = jsonValuesOf(decodeText(bytes), name)
  const points = documents
    .flatMap((each) => (isObject(each) && Array.isArray(each.features) ? each.features : [each]))
    .filter(isObject)
    .map(({ geometry, properties }) => ({
      place: placeOf(geometry),
      cells: flatten(properties, '', new Map()),
    }))
  const places = points.flatMap(({ place }) => place ?? [])
  if (places.length === 0) {
    throw new InputError(
      `${name} is GeoJSON, but holds no point. Export each measurement as a point with its power. Footprints are given with --buildings.`,
    )
  }
  const first = places.find(({ lat, lon }) => Number.isFinite(lat + lon)) ?? places[0]
  const projection = await projectionOf(documents[0], first, name)
  for (const place of places) {
    const { latDeg = place.lat, lonDeg = place.lon } = projection?.toLatLon(place.lon, place.lat) ?? {}
    Object.assign(place, { lat: latDeg, lon: lonDeg })
  }
  return pointsAsCsv(points, name)
}
