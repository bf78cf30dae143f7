import { z } from 'zod'
import { InputError } from '../common/errors'
import { createProjection } from './crs'
import { createTangentPlane } from './frame-plane'
import type { Frame, LatLon, Point3 } from './types'

export const latLonSchema = z.object({ latDeg: z.number().min(-90).max(90), lonDeg: z.number().min(-180).max(180) })

export const frameSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('local') }),
  z.object({ kind: z.literal('geographic'), origin: latLonSchema }),
  z.object({ kind: z.literal('projected'), origin: latLonSchema, crs: z.string(), definition: z.string().optional() }),
]) satisfies z.ZodType<Frame>

/**
 * Moves between a frame's metres and the survey's own coordinates, which are in the order users type them:
 * x, y for a local frame; latitude, longitude for a geographic one; easting, northing for a projected one.
 */
export interface FrameTransform {
  fromOwn(a: number, b: number): { x: number; y: number }
  toOwn(x: number, y: number): [number, number]
  /** These two throw in a local frame, which has no place on Earth. */
  fromLatLon(latDeg: number, lonDeg: number): { x: number; y: number }
  toLatLon(x: number, y: number): LatLon
}

function noPlace(): never {
  throw new InputError(
    'This survey is in local metres, so it has no latitude and longitude. Import it with --crs to place it on Earth.',
  )
}

export function createFrameTransform(frame: z.infer<typeof frameSchema>): FrameTransform {
  if (frame.kind === 'local') {
    return { fromOwn: (x, y) => ({ x, y }), toOwn: (x, y) => [x, y], fromLatLon: noPlace, toLatLon: noPlace }
  }
  const plane = createTangentPlane(frame.origin)
  if (frame.kind === 'geographic') {
    const toOwn = (x: number, y: number): [number, number] => {
      const { latDeg, lonDeg } = plane.toLatLon(x, y)
      return [latDeg, lonDeg]
    }
    return { ...plane, fromOwn: plane.fromLatLon, toOwn }
  }
  const projection = createProjection(frame.definition ?? frame.crs)
  return {
    ...plane,
    fromOwn: (easting, northing) => {
      const { latDeg, lonDeg } = projection.toLatLon(easting, northing)
      return plane.fromLatLon(latDeg, lonDeg)
    },
    toOwn: (x, y) => {
      const { latDeg, lonDeg } = plane.toLatLon(x, y)
      return projection.fromLatLon(latDeg, lonDeg)
    },
  }
}

/** The survey's own coordinate system, for labels. */
export function frameName(frame: Frame): string {
  if (frame.kind === 'projected') return /^EPSG:\d+$/.test(frame.crs) ? frame.crs : 'Custom projection'
  return frame.kind === 'local' ? 'Local metres' : 'WGS 84'
}

/** Splits "A,B,Z" into three numbers. `form` names them in the message. */
export function parseTriple(text: string, form: string): [number, number, number] {
  const values = text.split(',').map((part) => (part.trim() === '' ? NaN : Number(part)))
  if (values.length !== 3 || !values.every(Number.isFinite)) {
    throw new InputError(`"${text}" is not a position. Give three numbers, as ${form}.`)
  }
  return [values[0], values[1], values[2]]
}

/** Reads "X,Y,Z", or "LAT,LON,Z" for a geographic frame, into the frame's metres. */
export function parsePosition(text: string, frame: Frame): Point3 {
  const [a, b, z] = parseTriple(text, frame.kind === 'geographic' ? 'LAT,LON,Z' : 'X,Y,Z')
  if (frame.kind === 'geographic' && (Math.abs(a) > 90 || Math.abs(b) > 180)) {
    throw new InputError(
      `"${text}" is not LAT,LON,Z: this survey is geographic, so latitude (−90 to 90) comes first, then longitude (−180 to 180).`,
    )
  }
  const { x, y } = createFrameTransform(frame).fromOwn(a, b)
  if (!Number.isFinite(x + y)) {
    throw new InputError(`"${text}" is on the other side of the Earth from the survey (${frameName(frame)}).`)
  }
  return { x, y, z }
}

/** A place as people read it, such as "52.232° N, 21.013° E". */
export const latLonText = ({ latDeg, lonDeg }: LatLon): string =>
  `${Math.abs(latDeg).toFixed(3)}° ${latDeg < 0 ? 'S' : 'N'}, ${Math.abs(lonDeg).toFixed(3)}° ${lonDeg < 0 ? 'W' : 'E'}`

/** A frame's coordinates and where on Earth it is, such as "EPSG:2180, at 52.232° N, 21.013° E". */
export const placeText = (frame: Frame): string =>
  frameName(frame) + (frame.kind === 'local' ? '' : `, at ${latLonText(frame.origin)}`)
