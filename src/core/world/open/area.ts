import { InputError } from '../../common/errors'
import { countText, lengthText } from '../../common/text'
import { outlineOf } from '../dem/locate'
import { withMargin } from '../dem/read-terrain'
import { createTangentPlane, MAX_SIDE_M, wrapDeg } from '../frame-plane'
import { boundsOfPoints, centreOf, padBounds } from '../grid'
import type { Bounds, Ground, LatLon } from '../types'
import { MAX_TILE_LAT_DEG } from './tiles'

/** The public server is shared, and is meant for small areas. */
const MAX_BUILDINGS_KM2 = 50
/** A building just outside the area still reflects into it. */
const BUILDINGS_MARGIN_M = 100

/** Ground with a place on Earth, which is all that can be downloaded for. */
export interface Area {
  frame: Exclude<Ground['frame'], { kind: 'local' }>
  bounds: Bounds
}

export function areaOf({ frame, bounds }: Ground): Area {
  if (frame.kind !== 'local') return { frame, bounds }
  throw new InputError('This ground is in local metres, with no place on Earth. Import the survey with its CRS.')
}

export function squareAround(origin: LatLon, sideM: number): Area {
  return { frame: { kind: 'geographic', origin }, bounds: padBounds({ minX: 0, minY: 0, maxX: 0, maxY: 0 }, sideM / 2) }
}

export function middleOfArea({ frame, bounds }: Area): LatLon {
  const { x, y } = centreOf(bounds)
  return createTangentPlane(frame.origin).toLatLon(x, y)
}

/** Like the frame's own `toLatLon`, but longitudes run on across the antimeridian. */
export function unwrappedLatLon({ frame: { origin } }: Area): (x: number, y: number) => LatLon {
  const plane = createTangentPlane(origin)
  return (x, y) => {
    const { latDeg, lonDeg } = plane.toLatLon(x, y)
    return { latDeg, lonDeg: origin.lonDeg + wrapDeg(lonDeg - origin.lonDeg) }
  }
}

/** The rectangle of longitudes (x) and latitudes (y) around some of an area's ground. */
function degreesAround(area: Area, bounds: Bounds): Bounds {
  const toLatLon = unwrappedLatLon(area)
  return boundsOfPoints(
    outlineOf(bounds)
      .map((point) => toLatLon(...point))
      .map((at) => [at.lonDeg, at.latDeg]),
  )
}

export const terrainDegrees = (area: Area): Bounds => degreesAround(area, withMargin(area.bounds))
export const buildingsDegrees = (area: Area): Bounds => degreesAround(area, padBounds(area.bounds, BUILDINGS_MARGIN_M))

const sidesOf = ({ minX, minY, maxX, maxY }: Bounds): [number, number] => [maxX - minX, maxY - minY]

export const sizeText = ({ bounds }: Area): string => sidesOf(bounds).map(lengthText).join(' × ')

/** Why terrain or buildings can't be downloaded for an area, or null if they can. */
export function areaRefusal(area: Area, kind: 'terrain' | 'buildings'): string | null {
  const [widthM, heightM] = sidesOf(area.bounds)
  const km2 = (widthM * heightM) / 1e6
  const remedy = 'Choose a smaller area, or add a file.'
  if (kind === 'buildings' && km2 > MAX_BUILDINGS_KM2)
    return `The area is ${countText(Math.ceil(km2))} km², and buildings are downloaded for up to ${MAX_BUILDINGS_KM2} km². ${remedy}`
  if (Math.max(widthM, heightM) > MAX_SIDE_M)
    return `The area is ${sizeText(area)}, and the limit is ${lengthText(MAX_SIDE_M)} a side. ${remedy}`
  const { minY, maxY } = terrainDegrees(area)
  return Math.max(-minY, maxY) < MAX_TILE_LAT_DEG ? null : 'Nothing is downloaded beyond 85° of latitude. Add a file.'
}
