import { InputError } from '../../common/errors'
import { createProjection, type Crs } from '../crs'
import { resolveFileCrs, shiftWarnings } from '../file-crs'
import { createFrameTransform } from '../frame'
import { wrapDeg } from '../frame-plane'
import { boundsOfPoints } from '../grid'
import { applyAffine, invertAffine } from '../raster/affine'
import type { Bounds, Frame } from '../types'
import type { Dem, DemLevel } from './dem'

type Convert = (x: number, y: number) => [number, number]

/** A terrain file, with the way between its coordinates and a frame's metres. */
export interface LocatedDem extends Dem {
  fromFrame: Convert
  /** The rectangle around it, in the frame. Null if it reaches round the Earth. */
  bounds: Bounds | null
  /** The shorter side of a pixel, on the ground that is read. */
  pixelM: number
}

/** Points along the edges of a rectangle, which another projection bends. */
export function outlineOf({ minX, minY, maxX, maxY }: Bounds): [number, number][] {
  return Array.from({ length: 17 }, (_, i) => i / 16).flatMap((share): [number, number][] => {
    const [x, y] = [minX + share * (maxX - minX), minY + share * (maxY - minY)]
    return [
      [x, minY],
      [x, maxY],
      [minX, y],
      [maxX, y],
    ]
  })
}

/** In the file's own coordinates. */
const edgeOf = ({ affine, columns, rows }: DemLevel): [number, number][] =>
  outlineOf({ minX: 0, minY: 0, maxX: columns, maxY: rows }).map((pixel) => applyAffine(affine, ...pixel))

export const middleOf = ({ affine, columns, rows }: DemLevel): [number, number] =>
  applyAffine(affine, columns / 2, rows / 2)

/** As metres, pixels this small would be under 2 cm. */
export const seemsInDegrees = ({ levels: [full] }: Dem): boolean =>
  Math.hypot(full.affine.a, full.affine.d) < 0.02 &&
  edgeOf(full).every(([x, y]) => Math.abs(x) <= 361 && Math.abs(y) <= 91)

/** Null where the file's numbers are the frame's. */
async function crsIn(dem: Dem, frame: Frame, warn: (text: string) => void): Promise<Crs | null> {
  const { name } = dem
  const text = dem.crs ?? (seemsInDegrees(dem) ? 'EPSG:4326' : null)
  const crs = text === null ? null : await resolveFileCrs(text, name, frame.kind === 'local' ? undefined : frame.origin)
  if (frame.kind === 'local') {
    if (crs?.geographic) {
      throw new InputError(
        `${name} is in longitude and latitude, but the survey is in local metres. Import the survey with its CRS, or give a grid in the survey’s metres.`,
      )
    }
    if (crs) warn(`The survey is in local metres, so the x and y of ${name} were used as they are.`)
    return null
  }
  if (crs) {
    if (dem.crs === null) warn(`${name} names no coordinate system. It was taken as WGS 84 longitude and latitude.`)
    shiftWarnings(crs, name).forEach(warn)
    return crs
  }
  if (frame.kind === 'geographic') {
    throw new InputError(
      `${name} names no coordinate system, and is not in degrees. Give it together with its .prj file.`,
    )
  }
  warn(`${name} names no coordinate system. It was taken to be in ${frame.crs}.`)
  return resolveFileCrs(frame.definition ?? frame.crs, name, frame.origin)
}

function converters(crs: Crs | null, frame: Frame, full: DemLevel): { fromFrame: Convert; toFrame: Convert } {
  if (!crs || frame.kind === 'local') return { fromFrame: (x, y) => [x, y], toFrame: (x, y) => [x, y] }
  const [plane, projection] = [createFrameTransform(frame), createProjection(crs.definition)]
  // Longitudes run on across the antimeridian, in whichever turn the file counts them.
  const originDeg = frame.origin.lonDeg + 360 * Math.round((middleOf(full)[0] - frame.origin.lonDeg) / 360)
  return {
    fromFrame(x, y) {
      const { latDeg, lonDeg } = plane.toLatLon(x, y)
      const own = projection.fromLatLon(latDeg, lonDeg)
      return crs.geographic ? [originDeg + wrapDeg(own[0] - originDeg), own[1]] : own
    },
    toFrame(a, b) {
      const { latDeg, lonDeg } = projection.toLatLon(a, b)
      const { x, y } = plane.fromLatLon(latDeg, lonDeg)
      return [x, y]
    },
  }
}

/** `near` is the ground that will be read, where the pixels' size is measured. */
export async function locateDem(dem: Dem, frame: Frame, near: { x: number; y: number }): Promise<LocatedDem> {
  const [full] = dem.levels
  const toPixel = invertAffine(full.affine)
  if (![...Object.values(full.affine), ...Object.values(toPixel)].every(Number.isFinite))
    throw new InputError(`${dem.name} has no usable pixel size or origin. Export it again.`)
  const warnings = [...dem.warnings]
  const { fromFrame, toFrame } = converters(await crsIn(dem, frame, (text) => warnings.push(text)), frame, full)
  const bounds = boundsOfPoints(edgeOf(full).map((corner) => toFrame(...corner)))
  const [here, east, north] = [
    [0, 0],
    [1, 0],
    [0, 1],
  ].map(([dx, dy]) => applyAffine(toPixel, ...fromFrame(near.x + dx, near.y + dy)))
  const pixelsPerM = [0, 1].map((axis) => Math.hypot(east[axis] - here[axis], north[axis] - here[axis]))
  return {
    ...dem,
    ...{ warnings, fromFrame, pixelM: Number((1 / Math.max(...pixelsPerM)).toPrecision(7)) },
    bounds: Object.values(bounds).every(Number.isFinite) ? bounds : null,
  }
}
