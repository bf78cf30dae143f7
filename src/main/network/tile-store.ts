import { imageMeta } from 'image-meta'
import type { LatLon } from '../../core/world/types'
import { NetworkError } from './failure'
import type { Fetcher, Reply } from './fetcher'
import type { CachedTile, TileCache } from './tile-cache'

export const MAX_TILE_BYTES = 4e6
const MAX_TILE_PX = 2048
const TILE_TIMEOUT_MS = 20_000
/** OpenStreetMap's policy asks for this where a tile names no expiry. */
export const WEEK_MS = 7 * 86_400_000
/** A tile that is missing may only not be rendered yet. */
const MISSING_MS = 600_000

export interface TileRequest {
  url: URL
  place: LatLon
  /** Makes no request, and gives a kept tile however old. */
  keptOnly?: boolean
  /** Keeps a tile this long, even if it expires sooner. */
  leastKeptMs?: number
  signal?: AbortSignal
}

export interface TileAnswer {
  /** Null if there is no such tile. With a failure it is an expired one, if any is kept. */
  bytes: Uint8Array | null
  failure: NetworkError | null
}

/** Whether it is a picture that a browser can draw, and small enough to. */
export function isTilePicture(bytes: Uint8Array): boolean {
  try {
    const { type = '', width = Infinity, height = Infinity } = imageMeta(bytes)
    return ['png', 'jpg', 'webp', 'avif', 'gif'].includes(type) && Math.max(width, height) <= MAX_TILE_PX
  } catch {
    return false
  }
}

/** For how long a reply is fresh, by RFC 9111, or null if it doesn't say. */
function lifetimeMs({ 'cache-control': control = '', expires, date, age }: Reply['headers']): number | null {
  if (/no-cache|no-store/i.test(control)) return 0
  const maxAgeS = /(?:^|[\s,])max-age="?(\d{1,10})/i.exec(control)?.[1]
  if (maxAgeS === undefined && expires === undefined) return null
  const wholeMs = maxAgeS ? 1000 * Number(maxAgeS) : Date.parse(expires ?? '') - (Date.parse(date ?? '') || Date.now())
  return Math.max(0, (wholeMs || 0) - 1000 * (Number(age) || 0))
}

const contentOf = (tile: CachedTile | null): Uint8Array | null => (tile?.bytes.length ? tile.bytes : null)

/** Tiles from the cache while they are fresh, and otherwise from their server. */
export class TileStore {
  constructor(
    private readonly fetcher: Fetcher,
    readonly cache: TileCache,
  ) {}

  async get(request: TileRequest): Promise<TileAnswer> {
    const kept = await this.cache.get(request.url)
    if (kept && (request.keptOnly || Date.now() < kept.expiresAtMs)) return { bytes: contentOf(kept), failure: null }
    if (request.keptOnly) return { bytes: null, failure: new NetworkError('unasked', 'This tile is not kept.') }
    try {
      return { bytes: contentOf(await this.renew(request, kept)), failure: null }
    } catch (error) {
      if (!(error instanceof NetworkError)) throw error
      return { bytes: contentOf(kept), failure: error }
    }
  }

  private async renew(
    { url, place, signal, leastKeptMs = 0 }: TileRequest,
    kept: CachedTile | null,
  ): Promise<CachedTile> {
    const { status, headers, bytes } = await this.fetcher.fetch({
      ...{ url, place, signal, maxBytes: MAX_TILE_BYTES, timeoutMs: TILE_TIMEOUT_MS },
      headers: {
        ...(kept?.etag && { 'If-None-Match': kept.etag }),
        ...(kept?.lastModified && { 'If-Modified-Since': kept.lastModified }),
      },
      remedy: 'Try again, or choose another server.',
    })
    const tile =
      status === 304 && kept
        ? kept
        : status === 404 || bytes.length === 0
          ? { bytes: new Uint8Array() }
          : { bytes, etag: headers.etag, lastModified: headers['last-modified'] }
    const isMissing = tile.bytes.length === 0
    if (!isMissing && !isTilePicture(tile.bytes)) {
      throw new NetworkError(
        'invalid',
        `${url.host} sent something other than a PNG, JPEG, WebP or AVIF tile of up to ${MAX_TILE_PX} pixels. Check its address.`,
      )
    }
    const statedMs = lifetimeMs(headers)
    const keptMs = isMissing ? Math.min(statedMs ?? MISSING_MS, MISSING_MS) : Math.max(statedMs ?? WEEK_MS, leastKeptMs)
    const renewed = { ...tile, expiresAtMs: Date.now() + keptMs }
    if (keptMs > 0 || !/no-store/i.test(headers['cache-control'] ?? '')) await this.cache.put(url, renewed)
    return renewed
  }
}
