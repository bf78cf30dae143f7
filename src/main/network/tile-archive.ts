import { promisify } from 'node:util'
import { brotliDecompress, gunzip } from 'node:zlib'
import { Compression, PMTiles, readVarint, ResolvedValueCache, TileType } from 'pmtiles'
import { InputError } from '../../core/common/errors'
import { MAX_TILE_LAT_DEG, type Tile } from '../../core/world/open/tiles'
import { GroundFileSet } from '../files/ground-files'
import { MAX_TILE_ZOOM, type KeptBaseMap } from './settings'
import { isTilePicture, MAX_TILE_BYTES } from './tile-store'

type Facts = Pick<Extract<KeptBaseMap, { kind: 'pmtiles' }>, 'credit' | 'minZoom' | 'maxZoom' | 'boundsDeg'>

const RASTER_TYPES = [TileType.Png, TileType.Jpeg, TileType.Webp, TileType.Avif]
const DIRECTORIES_KEPT = 32

async function unpack(packed: ArrayBuffer, compression: Compression): Promise<ArrayBuffer> {
  if (compression === Compression.None || compression === Compression.Unknown) return packed
  const decompress = compression === Compression.Brotli ? promisify(brotliDecompress) : promisify(gunzip)
  return new Uint8Array(await decompress(packed, { maxOutputLength: MAX_TILE_BYTES })).buffer
}

/** The library believes a directory's count of entries, and a damaged one would fill the memory. */
async function unpackDirectory(packed: ArrayBuffer, compression: Compression): Promise<ArrayBuffer> {
  const bytes = await unpack(packed, compression)
  if (!(4 * readVarint({ buf: new Uint8Array(bytes), pos: 0 }) < bytes.byteLength)) throw new Error('too many entries')
  return bytes
}

const ENTITIES: Record<string, string> = {
  copy: '©',
  amp: '&',
  nbsp: ' ',
  quot: '"',
  ndash: '–',
  mdash: '—',
  '#169': '©',
}

/** An archive's attribution is HTML, of which only the words are shown. */
const wordsOf = (html: unknown): string =>
  (typeof html === 'string' ? html.slice(0, 5000) : '')
    .replace(/<[^<>]*>/g, '')
    .replace(/&(#?\w+);/g, (entity, name: string) => (Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : entity))
    .trim()
    .slice(0, 500)

/** A raster PMTiles file. It is opened for each read, so that it can be moved or deleted meanwhile. */
export class TileArchive {
  private readonly tiles: PMTiles

  constructor(private readonly file: { path: string; name: string }) {
    const source = { getKey: () => file.path, getBytes: (offset: number, length: number) => this.read(offset, length) }
    this.tiles = new PMTiles(source, new ResolvedValueCache(DIRECTORIES_KEPT, true, unpackDirectory), unpack)
  }

  async facts(): Promise<Facts> {
    const { name } = this.file
    const header = await this.guarded(this.tiles.getHeader())
    const { minZoom, maxZoom, minLon, minLat, maxLon, maxLat } = header
    if (!RASTER_TYPES.includes(header.tileType))
      throw new InputError(
        `${name} holds vector tiles, or some other kind. Give a PMTiles file of PNG, JPEG, WebP or AVIF tiles.`,
      )
    if (minZoom > maxZoom || minZoom > MAX_TILE_ZOOM) throw this.damaged()
    const end = await this.guarded(this.read(header.tileDataOffset + (header.tileDataLength ?? 0) - 1, 1))
    if (end.data.byteLength === 0) throw this.damaged()
    const metadata = header.jsonMetadataLength > 0 ? await this.guarded(this.tiles.getMetadata()) : null
    // Some writers leave the bounds at 0, and bounds across the antimeridian run backwards.
    const [west, east] = minLon < maxLon ? [minLon, maxLon] : [-180, 180]
    const [south, north] = minLat < maxLat ? [minLat, maxLat] : [-90, 90]
    return {
      credit: wordsOf((metadata as { attribution?: unknown } | null)?.attribution),
      ...{ minZoom, maxZoom: Math.min(maxZoom, MAX_TILE_ZOOM) },
      boundsDeg: [west, Math.max(south, -MAX_TILE_LAT_DEG), east, Math.min(north, MAX_TILE_LAT_DEG)],
    }
  }

  /** Null where the file has no tile. */
  async tile({ z, x, y }: Tile): Promise<Uint8Array | null> {
    const found = await this.guarded(this.tiles.getZxy(z, x, y))
    const bytes = found ? new Uint8Array(found.data) : null
    if (bytes && !isTilePicture(bytes)) throw this.damaged()
    return bytes
  }

  private async read(offset: number, length: number): Promise<{ data: ArrayBuffer }> {
    if (!(Number.isSafeInteger(offset) && offset >= 0 && length <= MAX_TILE_BYTES)) throw this.damaged()
    return GroundFileSet.using(async (files) => ({
      data: (await (await files.plain(this.file)).read(offset, length)).buffer,
    }))
  }

  private guarded<T>(reading: Promise<T>): Promise<T> {
    return reading.catch((error: unknown) => Promise.reject(error instanceof InputError ? error : this.damaged(error)))
  }

  private damaged(cause?: unknown): InputError {
    return new InputError(
      `${this.file.name} is damaged or cut short, or is no PMTiles 3 file. Download it again, or convert it: pmtiles convert IN.mbtiles OUT.pmtiles`,
      { cause },
    )
  }
}
