import { InputError } from '../common/errors'
import { parseGeoJsonPolygons, type GeoJsonPolygons } from './buildings-geojson'
import { heightOf, STOREY_M } from './footprints/heights'
import { countWarnings, standingShapes } from './footprints/osm-tags'
import { createFrameTransform } from './frame'
import type { Building, Frame } from './types'

export interface BuildingsFile {
  buildings: Building[]
  warnings: string[]
}

const inDegreeRange = ({ polygons, crs }: GeoJsonPolygons): boolean =>
  crs === null &&
  polygons.every(({ rings }) => rings[0].every((value, i) => Math.abs(value) <= (i % 2 === 0 ? 180 : 90)))

/** Tells degrees from local metres that happen to be in their range: in degrees, a shape is a tiny part of one unit. */
export const looksLikeDegrees = (file: GeoJsonPolygons): boolean =>
  inDegreeRange(file) &&
  file.polygons.every(({ rings: [outline] }) =>
    outline.every((value, i) => i % 2 === 0 || Math.abs(value - outline[1]) < 0.1),
  )

/** How the file's coordinates become the frame's metres. They are degrees, or else the survey's own metres. */
function placement(
  file: GeoJsonPolygons,
  frame: Frame,
  fileName: string,
): (a: number, b: number) => { x: number; y: number } {
  const { fromLatLon, fromOwn } = createFrameTransform(frame)
  if (frame.kind === 'local' ? looksLikeDegrees(file) : inDegreeRange(file)) {
    if (frame.kind !== 'local') return (lonDeg, latDeg) => fromLatLon(latDeg, lonDeg)
    throw new InputError(
      `${fileName} is in longitude and latitude, but the survey is in local metres. ` +
        'Import the survey with its CRS, or give the shapes in the survey’s metres.',
    )
  }
  const codeOf = (crs: string): string | undefined => /\d+$/.exec(crs)?.[0]
  if (frame.kind === 'local' || (frame.kind === 'projected' && codeOf(file.crs ?? frame.crs) === codeOf(frame.crs)))
    return fromOwn
  throw new InputError(
    `${fileName} is not in longitude and latitude, in that order. Export it as WGS 84 (EPSG:4326), or give a Shapefile with its .prj.`,
  )
}

export function placeBuildings(file: GeoJsonPolygons, frame: Frame, fileName: string): BuildingsFile {
  const place = placement(file, frame, fileName)
  const placeRing = (ring: number[]): number[] =>
    ring.flatMap((value, i) => {
      if (i % 2 === 1) return []
      const { x, y } = place(value, ring[i + 1])
      if (!Number.isFinite(x + y))
        throw new InputError(`${fileName} has shapes on the other side of the Earth from the survey.`)
      return [x, y]
    })

  const heights = file.polygons.map(({ properties }) => heightOf(properties))
  const buildings = file.polygons.map(({ rings }, i) => ({ rings: rings.map(placeRing), heightM: heights[i].heightM }))
  const counts: [number, string][] = [
    [file.skipped, 'features left out, not being valid polygons'],
    [heights.filter(({ fromStoreys }) => fromStoreys).length, `heights taken from storeys, at ${STOREY_M} m each`],
    [heights.filter(({ raised }) => raised).length, 'shapes with a min_height, taken as solid from the ground up'],
    [heights.filter(({ heightM }) => heightM === null).length, 'footprints with no "height" property'],
  ]
  return { buildings, warnings: [...file.warnings, ...countWarnings(counts, fileName)] }
}

/** Reads GeoJSON footprints, with heights in metres above ground, into a frame. */
export const readBuildings = (geoJsonText: string, frame: Frame, fileName: string): BuildingsFile =>
  placeBuildings(standingShapes(parseGeoJsonPolygons(geoJsonText, fileName), fileName), frame, fileName)

/** GeoJSON that `readBuildings` reads back: longitude and latitude, or the metres of a local frame. */
export function buildingsToGeoJson(buildings: readonly Building[], frame: Frame): string {
  const { toLatLon } = createFrameTransform(frame)
  function corner(x: number, y: number): number[] {
    if (frame.kind === 'local') return [x, y]
    const { latDeg, lonDeg } = toLatLon(x, y)
    return [lonDeg, latDeg]
  }
  const closedRing = (ring: number[]): number[][] =>
    Array.from({ length: ring.length / 2 + 1 }, (_, i) =>
      corner(ring[(2 * i) % ring.length], ring[(2 * i + 1) % ring.length]),
    )
  const features = buildings.map(({ rings, heightM }) => ({
    type: 'Feature',
    properties: { height: heightM },
    geometry: { type: 'Polygon', coordinates: rings.map(closedRing) },
  }))
  return `${JSON.stringify({ type: 'FeatureCollection', features })}\n`
}
