import { imageMeta } from 'image-meta'
import { InputError } from '../../common/errors'
import { crsOfAuxXml, parseWorldFile, type Affine } from '../../world/raster/affine'
import { cornersOf, MAX_PIXELS, type NamedBytes, type Picture } from './picture'

const MEDIA_TYPES: Record<string, Picture['mediaType']> = { png: 'image/png', jpg: 'image/jpeg', webp: 'image/webp' }

const textOf = (file: NamedBytes): string => new TextDecoder().decode(file.bytes).trim()

/** The world file among an image's companions, if there is one. */
export function worldFileOf(companions: NamedBytes[]): Affine | null {
  const file = companions.find(({ name }) => /\.(pgw|pngw|jgw|jpgw|jpegw|tfw|tifw|wld)$/i.test(name))
  return file ? parseWorldFile(textOf(file), file.name) : null
}

/** The coordinate system in a .prj file, or in the .aux.xml that GDAL and QGIS write. */
export function sidecarCrsOf(companions: NamedBytes[]): string | null {
  const [prj, aux] = [/\.prj$/i, /\.aux\.xml$/i].map((ending) => companions.find(({ name }) => ending.test(name)))
  if (prj) return textOf(prj)
  return aux ? crsOfAuxXml(textOf(aux)) : null
}

function headerOf({ name, bytes }: NamedBytes): { mediaType: Picture['mediaType']; width: number; height: number } {
  try {
    const { type, width, height } = imageMeta(bytes)
    if (type && MEDIA_TYPES[type] && width && height) return { mediaType: MEDIA_TYPES[type], width, height }
  } catch {
    // The message below serves for a damaged image too.
  }
  throw new InputError(`${name} is not a PNG or JPEG image.`)
}

export function readWorldImage(image: NamedBytes, companions: NamedBytes[]): Picture {
  const { mediaType, width, height } = headerOf(image)
  if (width * height > MAX_PIXELS) {
    throw new InputError(`${image.name} has more than ${MAX_PIXELS / 1e6} million pixels. Crop it to the survey.`)
  }
  const affine = worldFileOf(companions)
  if (!affine) {
    throw new InputError(`${image.name} has no location. Choose it together with its world file (.pgw, .jgw or .wld).`)
  }
  return { bytes: image.bytes, mediaType, corners: cornersOf(affine, width, height), crs: sidecarCrsOf(companions) }
}
