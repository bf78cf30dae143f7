import { encode } from 'fast-png'
import { fromArrayBuffer, type GeoTIFF, type GeoTIFFImage } from 'geotiff'
import { InputError, messageOf } from '../../common/errors'
import { clamp, quantileOfSorted } from '../../common/math'
import { cornersOf, fromPixelCentre, MAX_PIXELS, type Affine, type NamedBytes, type Picture } from './picture'
import { thinnedIndices } from './thin'
import { sidecarCrsOf, worldFileOf } from './world-image'

/** Larger images are reduced to this, which every graphics card can hold as one texture. */
const MAX_SIDE_PX = 4096
const USER_DEFINED = 32767
const PIXEL_IS_POINT = 2
const BLACK_IS_ZERO = 1

type Size = { width: number; height: number }

function affineOf(image: GeoTIFFImage): Affine | null {
  const matrix = image.fileDirectory.getValue('ModelTransformation')
  const tie = image.fileDirectory.getValue('ModelTiepoint')
  const scale = image.fileDirectory.getValue('ModelPixelScale')
  let affine: Affine
  if (matrix) affine = { a: matrix[0], b: matrix[1], x0: matrix[3], d: matrix[4], e: matrix[5], y0: matrix[7] }
  else if (tie && scale) {
    affine = { a: scale[0], b: 0, x0: tie[3] - tie[0] * scale[0], d: 0, e: -scale[1], y0: tie[4] + tie[1] * scale[1] }
  } else return null
  return image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? fromPixelCentre(affine) : affine
}

function crsOf(image: GeoTIFFImage): string | null {
  const keys = image.getGeoKeys()
  const code = keys?.ProjectedCSTypeGeoKey ?? keys?.GeographicTypeGeoKey
  return code && code !== USER_DEFINED ? `EPSG:${code}` : null
}

/** The first of the image and its overviews that is small enough to decode. */
async function decodableImage(tiff: GeoTIFF): Promise<GeoTIFFImage> {
  for (let index = 0; index < (await tiff.getImageCount()); index++) {
    const image = await tiff.getImage(index)
    if (image.getWidth() * image.getHeight() <= MAX_PIXELS) return image
  }
  throw new Error(`it has more than ${MAX_PIXELS / 1e6} million pixels and no overviews; crop it to the survey`)
}

/** Values of any range, such as 16-bit imagery or a terrain model, stretched between their 2nd and 98th percentiles. */
async function stretched(image: GeoTIFFImage, size: Size): Promise<Uint8Array> {
  const samples = image.getSamplesPerPixel() >= 3 ? [0, 1, 2] : [0, 0, 0]
  const values = await image.readRasters({ ...size, samples, interleave: true })
  const noData = image.getGDALNoData()
  const isData = (value: number): boolean => Number.isFinite(value) && value !== noData
  const sorted = Float64Array.from(thinnedIndices(values.length, 100_000), (i) => values[i])
    .filter(isData)
    .sort()
  const [low, high] = [0.02, 0.98].map((share) => quantileOfSorted(sorted, share))
  const rgba = new Uint8Array(4 * size.width * size.height)
  for (let pixel = 0; pixel < rgba.length / 4; pixel++) {
    for (let k = 0; k < 3; k++)
      rgba[4 * pixel + k] = 255 * clamp((values[3 * pixel + k] - low) / (high - low || 1), 0, 1)
    rgba[4 * pixel + 3] = isData(values[3 * pixel]) ? 255 : 0
  }
  return rgba
}

async function toPng(image: GeoTIFFImage): Promise<Uint8Array> {
  const reduction = Math.max(1, image.getWidth() / MAX_SIDE_PX, image.getHeight() / MAX_SIDE_PX)
  const size = { width: Math.ceil(image.getWidth() / reduction), height: Math.ceil(image.getHeight() / reduction) }
  const isPlainValues = image.fileDirectory.getValue('PhotometricInterpretation') === BLACK_IS_ZERO
  const data =
    isPlainValues || image.getBitsPerSample() > 8
      ? await stretched(image, size)
      : Uint8Array.from(await image.readRGB({ ...size, interleave: true, enableAlpha: true }))
  return encode({ ...size, data, channels: data.length / (size.width * size.height) }, { zlib: { level: 1 } })
}

/** A page can't show a TIFF, so it becomes a PNG. */
export async function readGeoTiffImage({ name, bytes }: NamedBytes, companions: NamedBytes[]): Promise<Picture> {
  try {
    const tiff = await fromArrayBuffer(new Uint8Array(bytes).buffer)
    const full = await tiff.getImage()
    const affine = affineOf(full) ?? worldFileOf(companions)
    if (!affine) throw new InputError(`${name} has no location. Choose it together with its world file (.tfw).`)
    return {
      bytes: await toPng(await decodableImage(tiff)),
      mediaType: 'image/png',
      corners: cornersOf(affine, full.getWidth(), full.getHeight()),
      crs: crsOf(full) ?? sidecarCrsOf(companions),
    }
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`${name} cannot be read as a GeoTIFF: ${messageOf(error)}.`)
  }
}
