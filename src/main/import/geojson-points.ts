import { InputError } from '../../core/common/errors'
import { createProjection, type Projection, resolveCrs } from '../../core/world/crs'
import { decodeText, numberCell, type Place, type PointRow, pointsAsCsv } from './point-rows'

type Json = Record<string, unknown>
const isObject = (value: unknown): value is Json => typeof value === 'object' && value !== null

/** One document, or one feature a line. */
function documentsOf(text: string, name: string): unknown[] {
  try {
    return [JSON.parse(text)].flat()
  } catch {
    // RFC 8142 puts a record separator before each line.
    const lines = text.replaceAll('\x1e', '').split('\n')
    return lines.flatMap((line, i) => {
      try {
        return line.trim() === '' ? [] : [JSON.parse(line)]
      } catch (error) {
        throw new InputError(
          `${name} is damaged or incomplete GeoJSON${i > 0 ? `, on line ${i + 1}` : ''}. Export it again.`,
          { cause: error },
        )
      }
    })
  }
}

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

/** Files from before RFC 7946, and QGIS's still, may name another system. */
async function projectionOf(document: unknown): Promise<Projection | null> {
  const crs =
    isObject(document) && isObject(document.crs) && isObject(document.crs.properties) && document.crs.properties.name
  const code = typeof crs === 'string' ? /EPSG\D.*?(\d+)$/i.exec(crs)?.[1] : undefined
  return code && code !== '4326' ? createProjection((await resolveCrs(code)).definition) : null
}

function placeOf(geometry: unknown, projection: Projection | null): Place | null {
  if (!isObject(geometry) || !Array.isArray(geometry.coordinates)) return null
  const { type, coordinates } = geometry
  const point =
    type === 'Point' ? coordinates : type === 'MultiPoint' && coordinates.length === 1 ? coordinates[0] : null
  if (!Array.isArray(point)) return null
  const [x, y, height] = [0, 1, 2].map((axis) => (typeof point[axis] === 'number' ? point[axis] : NaN))
  const { latDeg, lonDeg } = projection?.toLatLon(x, y) ?? { latDeg: y, lonDeg: x }
  // The standard says above the ellipsoid, and tools write whatever they have.
  return { lat: latDeg, lon: lonDeg, height, heightHeader: 'point altitude' }
}

/** The point features of a GeoJSON file as CSV text, with a column for each property. */
export async function geoJsonAsCsv(bytes: Buffer, name: string): Promise<Iterable<string>> {
  const documents = documentsOf(decodeText(bytes), name)
  const projection = await projectionOf(documents[0])
  const points = documents
    .flatMap((each) => (isObject(each) && Array.isArray(each.features) ? each.features : [each]))
    .filter(isObject)
    .map(({ geometry, properties }) => ({
      place: placeOf(geometry, projection),
      cells: flatten(properties, '', new Map()),
    }))
  if (!points.some(({ place }) => place)) {
    throw new InputError(
      `${name} is GeoJSON, but holds no point. Export each measurement as a point with its power. Footprints are given with --buildings.`,
    )
  }
  return pointsAsCsv(points, name)
}
