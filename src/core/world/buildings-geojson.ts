import { z } from 'zod'
import { InputError, messageOf } from '../common/errors'

/** One polygon of a GeoJSON file, in the file's own coordinates. */
export interface GeoJsonPolygon {
  /** The outline, then any holes, each as x0, y0, x1, y1 … without the first corner repeated. */
  rings: number[][]
  properties: Record<string, unknown>
}

export interface GeoJsonPolygons {
  polygons: GeoJsonPolygon[]
  /** Features that are no polygon, or a malformed one. */
  skipped: number
  /** The name in a `crs` member (GeoJSON of 2008), unless that is plain longitude and latitude. */
  crs: string | null
}

const ringsSchema = z.array(z.array(z.array(z.number()).min(2)).min(3)).min(1)
const geometrySchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('Polygon'), coordinates: ringsSchema.transform((rings) => [rings]) }),
  z.object({ type: z.literal('MultiPolygon'), coordinates: z.array(ringsSchema) }),
])
const featureSchema = z.object({ geometry: geometrySchema, properties: z.record(z.string(), z.unknown()).nullish() })
const rootSchema = z.looseObject({
  type: z.string(),
  features: z.array(z.unknown()).optional(),
  crs: z
    .object({ properties: z.object({ name: z.string() }) })
    .optional()
    .catch(undefined),
})

function flatten(ring: number[][]): number[] {
  const [first, last] = [ring[0], ring[ring.length - 1]]
  const closed = first[0] === last[0] && first[1] === last[1]
  return (closed ? ring.slice(0, -1) : ring).flatMap(([x, y]) => [x, y])
}

/** The polygons of a feature collection, a feature or a bare geometry. */
export function parseGeoJsonPolygons(text: string, fileName: string): GeoJsonPolygons {
  let json: unknown
  try {
    json = JSON.parse(text)
  } catch (error) {
    throw new InputError(`${fileName} is not GeoJSON: ${messageOf(error)}.`)
  }
  const root = rootSchema.safeParse(json).data
  const features = root?.features ?? [root?.type === 'Feature' ? root : { geometry: root }]
  const parsed = features.flatMap((feature) => featureSchema.safeParse(feature).data ?? [])
  const polygons = parsed.flatMap(({ geometry, properties }) =>
    geometry.coordinates.map((rings) => ({ rings: rings.map(flatten), properties: properties ?? {} })),
  )
  if (polygons.length === 0)
    throw new InputError(`${fileName} holds no polygons. Give GeoJSON with Polygon or MultiPolygon features.`)
  const crs = root?.crs?.properties.name
  return {
    polygons,
    skipped: features.length - parsed.length,
    crs: crs === undefined || /(CRS84|\D4326)$/i.test(crs) ? null : crs,
  }
}
