import { InputError } from '../../common/errors'
import { createProjection, type Crs } from '../../world/crs'
import { resolveFileCrs, shiftWarnings } from '../../world/file-crs'
import { createFrameTransform } from '../../world/frame'
import type { Bounds, Frame } from '../../world/types'
import { readGeoTiffImage } from './geotiff-image'
import type { NamedBytes, Picture } from './picture'
import { readWorldImage } from './world-image'

export interface BackgroundPlace {
  frame: Frame
  /** The ground that the image must touch. */
  bounds: Bounds
  /** For files that name none. Null takes the survey's own coordinates. */
  crs: string | null
}

type ToFrame = (x: number, y: number) => { x: number; y: number }

function converterOf(crs: Crs | null, frame: Frame): ToFrame {
  const transform = createFrameTransform(frame)
  if (!crs)
    return frame.kind === 'geographic' ? (lonDeg, latDeg) => transform.fromOwn(latDeg, lonDeg) : transform.fromOwn
  const projection = createProjection(crs.definition)
  return (x, y) => {
    const { latDeg, lonDeg } = projection.toLatLon(x, y)
    return transform.fromLatLon(latDeg, lonDeg)
  }
}

function touches({ topLeft, topRight, bottomLeft }: Picture['corners'], bounds: Bounds): boolean {
  const [xs, ys] = [0, 1].map((k) => [topLeft[k], topRight[k], bottomLeft[k], topRight[k] + bottomLeft[k] - topLeft[k]])
  const overlaps = (values: number[], low: number, high: number): boolean =>
    Math.max(...values) >= low && Math.min(...values) <= high
  return overlaps(xs, bounds.minX, bounds.maxX) && overlaps(ys, bounds.minY, bounds.maxY)
}

/** A GeoTIFF, or a PNG or JPEG with its world file, placed in a survey's frame by three corners. */
export async function readBackground(
  files: NamedBytes[],
  { frame, bounds, ...place }: BackgroundPlace,
): Promise<Omit<Picture, 'crs'> & { name: string; warnings: string[] }> {
  const images = files.filter(({ name }) => /\.(tiff?|png|jpe?g|webp)$/i.test(name))
  if (images.length !== 1) throw new InputError('Choose one GeoTIFF, or one PNG or JPEG together with its world file.')
  const [{ name }] = images
  const read = /\.tiff?$/i.test(name) ? readGeoTiffImage : readWorldImage
  const { crs: ownCrs, corners: own, ...picture } = await read(images[0], files)

  const named = place.crs ?? ownCrs
  // Local metres are often a grid's own values, such as UTM, so the image's are tried as they are.
  const crs = named && frame.kind !== 'local' ? await resolveFileCrs(named, name, frame.origin) : null
  const toFrame = converterOf(crs, frame)
  const [topLeft, topRight, bottomLeft] = [own.topLeft, own.topRight, own.bottomLeft]
    .map((corner) => toFrame(...corner))
    .map(({ x, y }): [number, number] => [x, y])
  const corners = { topLeft, topRight, bottomLeft }
  const misread = frame.kind === 'geographic' && !crs && Math.abs(own.topLeft[1]) > 90
  if (misread || !touches(corners, bounds)) {
    const remedy =
      frame.kind === 'local'
        ? 'The survey is in local metres, so the image must use the same ones.'
        : 'If it is of this place, choose it together with a .prj file that names its coordinate system.'
    throw new InputError(
      `${name} does not overlap the survey: its top left corner is at ${own.topLeft.join(', ')}. ${remedy}`,
    )
  }
  return { name, ...picture, corners, warnings: crs ? shiftWarnings(crs, name) : [] }
}
