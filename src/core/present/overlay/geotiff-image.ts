import { encode } from 'fast-png'
import type { GeoTIFFImage } from 'geotiff'
import { InputError } from '../../common/errors'
import { clamp, quantileOfSorted } from '../../common/math'
import { checkDecodable, openTiff, placeOfTiff, readingTiff } from '../../world/raster/tiff'
import { fileOfBytes } from '../../world/source-file'
import { cornersOf, MAX_PIXELS, type NamedBytes, type Picture } from './picture'
import { thinnedIndices } from './thin'
import { sidecarCrsOf, worldFileOf } from './world-image'

/** Larger images are reduced to this, which every graphics card can hold as one texture. */
const MAX_SIDE_PX = 4096
const BLACK_IS_ZERO = 1

type Size = { width: number; height: number }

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
export const readGeoTiffImage = ({ name, bytes }: NamedBytes, companions: NamedBytes[]): Promise<Picture> =>
  readingTiff(name, async () => {
    const images = await openTiff(fileOfBytes(name, bytes))
    const [full] = images
    const place = await placeOfTiff(full)
    const affine = place.affine ?? worldFileOf(companions)
    if (!affine) throw new InputError(`${name} has no location. Choose it together with its world file (.tfw).`)
    const image = images.find((each) => each.getWidth() * each.getHeight() <= MAX_PIXELS)
    if (!image) {
      throw new InputError(
        `${name} has more than ${MAX_PIXELS / 1e6} million pixels and no overviews. Crop it to the survey.`,
      )
    }
    checkDecodable(image, name)
    return {
      bytes: await toPng(image),
      mediaType: 'image/png',
      corners: cornersOf(affine, full.getWidth(), full.getHeight()),
      crs: place.crs ?? sidecarCrsOf(companions),
    }
  })
