import { contours } from 'd3-contour'
import type { Spot } from '../../plan/maps/extent'
import { rounded } from './csv'
import { WGS84, type ExportCrs, type Layout } from './layout'
import type { PointSet } from './points'
import { crsName, type Notes } from './raster'
import { utf8 } from './text'

interface Feature {
  properties: Record<string, string | number>
  geometry: { type: 'Point' | 'MultiPolygon'; coordinates: unknown }
}

const pairOf = ({ x, y }: Spot, crs: ExportCrs): number[] => [x, y].map((at) => rounded(at, crs.epsg === WGS84 ? 8 : 3))

function collection(features: Feature[], crs: ExportCrs, notes: Notes): Uint8Array {
  const local = crs.epsg === null && { crs: { type: 'name', properties: { name: crsName(null) } } }
  const typed = features.map((feature) => ({ type: 'Feature', ...feature }))
  return utf8(`${JSON.stringify({ type: 'FeatureCollection', ...local, beamscape: notes, features: typed })}\n`)
}

export function writePointsGeoJson({ points, notes }: PointSet, crs: ExportCrs): Uint8Array {
  // GeoJSON's third coordinate is above the ellipsoid, so a height above ground is a property instead.
  const features = points.map((point): Feature => ({
    properties: { name: point.name, height_above_ground_m: rounded(point.z, 2), ...point.fields },
    geometry: { type: 'Point', coordinates: pairOf(crs.fromFrame(point), crs) },
  }))
  return collection(features, crs, notes)
}

/** The ground where `values` reach a level. */
export interface Region {
  values: Float32Array
  level: number
  properties: Feature['properties']
}

/** Each region as one multipolygon with its area, traced between pixel centres by marching squares. */
export function writeRegions(regions: readonly Region[], layout: Layout, notes: Notes): Uint8Array {
  const { columns, rows, west, south, pixelWidth, pixelHeight, pixelAreaM2, crs } = layout
  const tracer = contours().size([columns, rows])
  const place = ([column, row]: number[]): number[] =>
    pairOf({ x: west + column * pixelWidth, y: south + row * pixelHeight }, crs)
  const features = regions.map(({ values, level, properties }): Feature => {
    const pixels = values.reduce((count, value) => count + Number(value >= level), 0)
    // d3 winds outlines clockwise when y runs north; RFC 7946 wants them the other way.
    const coordinates = tracer
      .contour(Array.from(values), level)
      .coordinates.map((polygon) => polygon.map((ring) => ring.map(place).reverse()))
    return {
      properties: { ...properties, area_m2: Math.round(pixels * pixelAreaM2) },
      geometry: { type: 'MultiPolygon', coordinates },
    }
  })
  return collection(features, crs, notes)
}
