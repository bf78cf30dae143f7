import { decompress } from 'fzstd'
import { addDecoder, BaseDecoder, GeoTIFF, type GeoTIFFImage } from 'geotiff'
import { InputError, messageOf } from '../../common/errors'
import { resolveCrs } from '../crs'
import type { SourceFile } from '../source-file'
import { fromPixelCentre, type Affine } from './affine'
import { decodeLzw } from './lzw'

const USER_DEFINED = 32767
const PIXEL_IS_POINT = 2
const LZW = 5
const ZSTD = 50000
/** Compressions that GDAL writes and that geotiff can't decode outside a browser. */
const UNDECODABLE: Record<number, string> = { 50001: 'WebP', 34925: 'LZMA', 50002: 'JPEG XL', 52546: 'JPEG XL' }
/** geotiff reads ahead by a few kilobytes. A read that ends further out than this comes of a damaged length. */
const READ_AHEAD_BYTES = 2 ** 16
const MAX_IMAGES = 64
/** A strip or a tile is decoded whole. */
const MAX_BLOCK_BYTES = 400e6

const REWRITE_TIFF = 'gdal_translate -of COG -co COMPRESS=DEFLATE in.tif out.tif'

/** geotiff's own decoders of these two loop for ever on damaged data. */
class LzwDecoder extends BaseDecoder {
  override decodeBlock(buffer: ArrayBufferLike): ArrayBufferLike {
    const { tileWidth, tileHeight, bitsPerSample } = this.parameters
    const bits = typeof bitsPerSample === 'number' ? [bitsPerSample] : Array.from(bitsPerSample)
    const rowBytes = Math.ceil((tileWidth * bits.reduce((sum, each) => sum + each)) / 8)
    return decodeLzw(new Uint8Array(buffer), Math.min(rowBytes * tileHeight, MAX_BLOCK_BYTES)).buffer
  }
}
class ZstdDecoder extends BaseDecoder {
  override decodeBlock(buffer: ArrayBufferLike): ArrayBufferLike {
    return decompress(new Uint8Array(buffer)).slice().buffer
  }
}
addDecoder(LZW, async () => LzwDecoder)
addDecoder(ZSTD, async () => ZstdDecoder)

/** Whatever the library throws on a damaged file becomes one message. */
export async function readingTiff<Result>(fileName: string, read: () => Promise<Result>): Promise<Result> {
  try {
    return await read()
  } catch (error) {
    if (error instanceof InputError) throw error
    const reason =
      error instanceof RangeError || error instanceof TypeError ? 'it is damaged or incomplete' : messageOf(error)
    throw new InputError(
      `${fileName} cannot be read as a GeoTIFF: ${reason.replace(/\.$/, '')}. Download or export it again.`,
    )
  }
}

/** The full image, then its overviews, finest first. Only their headers are read. */
export async function openTiff(file: SourceFile): Promise<GeoTIFFImage[]> {
  async function fetchSlice({ offset, length }: { offset: number; length: number }): Promise<ArrayBuffer> {
    if (!(offset >= 0 && length >= 0 && offset + length <= file.sizeBytes + READ_AHEAD_BYTES)) throw new RangeError()
    return (await file.read(offset, length)).buffer
  }
  const source = { fetch: (slices: Parameters<typeof fetchSlice>[0][]) => Promise.all(slices.map(fetchSlice)) }
  const tiff = await GeoTIFF.fromSource(source as Parameters<typeof GeoTIFF.fromSource>[0])
  // Read lazily, the offsets of a big-endian file come out in the wrong byte order.
  tiff.parser.eager = true
  const images = [await tiff.getImage()]
  for (let index = 1, last = images[0]; index < MAX_IMAGES && last.fileDirectory.nextIFDByteOffset !== 0; index++) {
    last = await tiff.getImage(index)
    // Bit 0 marks an overview, and bit 2 a mask.
    if ((Number(last.fileDirectory.getValue('NewSubfileType')) & 5) === 1) images.push(last)
  }
  return images
}

/** Refuses an image whose pixels can't be decoded, before any is read. */
export function checkDecodable(image: GeoTIFFImage, fileName: string): void {
  const compression = UNDECODABLE[image.fileDirectory.getValue('Compression') ?? 1]
  const blockBytes = image.getTileWidth() * image.getTileHeight() * image.getBytesPerPixel()
  if (!(blockBytes > 0 && image.getWidth() > 0 && image.getHeight() > 0)) throw new RangeError()
  if (!compression && blockBytes <= MAX_BLOCK_BYTES) return
  const fault = compression
    ? `is compressed with ${compression}`
    : `is stored in pieces of over ${MAX_BLOCK_BYTES / 1e6} MB`
  throw new InputError(`${fileName} ${fault}, which Beamscape cannot decode. Convert it: ${REWRITE_TIFF}`)
}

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

/** Where the file itself says that it lies. `crs` is an EPSG code or a PROJ string. */
export async function placeOfTiff(image: GeoTIFFImage): Promise<{ affine: Affine | null; crs: string | null }> {
  const [affine, keys] = [affineOf(image), image.getGeoKeys()]
  const code = keys?.ProjectedCSTypeGeoKey ?? (keys?.ProjCoordTransGeoKey ? USER_DEFINED : keys?.GeographicTypeGeoKey)
  if (!keys || !code) return { affine, crs: null }
  const known = code !== USER_DEFINED && (await resolveCrs(`EPSG:${code}`).catch(() => null))
  if (known) return { affine, crs: known.name }
  // A system with no code is spelled out in the keys.
  const { toProj4 } = await import('geotiff-geokeys-to-proj4')
  const { proj4, conversionParameters: unit, errors } = toProj4(keys as Parameters<typeof toProj4>[0])
  // GDAL always names the geographic system under a projected one.
  const failed = Object.keys(errors).some((error) => error !== 'bothGCSAndPCSAreSet')
  if (failed) return { affine, crs: code === USER_DEFINED ? null : `EPSG:${code}` }
  // A GeoTIFF's x is east, whatever order its system has.
  const definition = proj4.replace(/ \+axis=\w+/, '')
  return { affine, crs: unit.x === 1 || proj4.includes('longlat') ? definition : `${definition} +to_meter=${unit.x}` }
}

/** One band of more than 8 bits is heights. Colours, a palette or 256 greys are a picture. */
export const holdsHeights = (image: GeoTIFFImage): boolean =>
  image.getSamplesPerPixel() <= 2 && image.getBitsPerSample() > 8 && !image.fileDirectory.hasTag('ColorMap')
