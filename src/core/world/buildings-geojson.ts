import { z } from 'zod'
import { InputError } from '../common/errors'
import { checkFootprintCount } from './footprints/limits'
import { overpassFeatures } from './footprints/osm'
import { crsMemberOf, jsonValuesOf } from './json-values'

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
  /** That of a .prj, or of a `crs` member (GeoJSON of 2008) unless that is plain longitude and latitude. */
  crs: string | null
  warnings: string[]
}

const ringsSchema = z
  .array(
    z
      .array(z.array(z.number()).min(2))
      .min(3)
      .refine((ring) => flatten(ring).length >= 6),
  )
  .min(1)
const geometrySchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('Polygon'), coordinates: ringsSchema.transform((rings) => [rings]) }),
  z.object({ type: z.literal('MultiPolygon'), coordinates: z.array(ringsSchema) }),
])
const collectionSchema = z
  .object({ geometries: z.array(z.unknown()) })
  .transform(({ geometries }) => ({
    coordinates: geometries.flatMap((each) => geometrySchema.safeParse(each).data?.coordinates ?? []),
  }))
  .refine(({ coordinates }) => coordinates.length > 0)
const featureSchema = z.object({
  geometry: z.union([geometrySchema, collectionSchema]),
  properties: z.record(z.string(), z.unknown()).nullish(),
})
const rootSchema = z.looseObject({
  type: z.string().optional(),
  features: z.array(z.unknown()).optional(),
  elements: z.array(z.unknown()).optional(),
})

function flatten(ring: number[][]): number[] {
  const [first, last] = [ring[0], ring[ring.length - 1]]
  const closed = ring.length > 0 && first[0] === last[0] && first[1] === last[1]
  return (closed ? ring.slice(0, -1) : ring).flatMap(([x, y]) => [x, y])
}

/** The polygons among GeoJSON features, wherever those came from. */
export function polygonsOf(features: readonly unknown[], fileName: string): GeoJsonPolygons {
  checkFootprintCount(features.length, fileName)
  const parsed = features.flatMap((feature) => featureSchema.safeParse(feature).data ?? [])
  const polygons = parsed.flatMap(({ geometry, properties }) =>
    geometry.coordinates.map((rings) => ({ rings: rings.map(flatten), properties: properties ?? {} })),
  )
  if (polygons.length === 0)
    throw new InputError(`${fileName} holds no polygons. Give closed outlines, as Polygon or MultiPolygon features.`)
  return { polygons, skipped: features.length - parsed.length, crs: null, warnings: [] }
}

/** The polygons of a feature collection, a feature or a bare geometry, of lines of those, or of Overpass's JSON. */
export function parseGeoJsonPolygons(text: string, fileName: string): GeoJsonPolygons {
  const roots = jsonValuesOf(text, fileName).map((value) => rootSchema.safeParse(value).data)
  const features = roots.flatMap((root) =>
    root?.elements
      ? overpassFeatures(root.elements)
      : (root?.features ?? [root?.type === 'Feature' ? root : { geometry: root }]),
  )
  return { ...polygonsOf(features, fileName), crs: crsMemberOf(roots[0]) }
}
