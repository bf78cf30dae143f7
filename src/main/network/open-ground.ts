import { middleOfArea, type Area } from '../../core/world/open/area'
import { buildingsQuery, OVERPASS_TIMEOUT_S } from '../../core/world/open/overpass'
import { elevationTiles } from '../../core/world/open/terrarium'
import { hostOfTiles, tileAddress, webAddress } from './address'
import { failureOf } from './failure'
import type { Fetcher } from './fetcher'
import type { TileStore } from './tile-store'

const TILES_AT_ONCE = 4
const MAX_OVERPASS_BYTES = 100e6
/** The query may first wait for a slot, and its reply takes time to arrive. */
const OVERPASS_TIMEOUT_MS = 2000 * OVERPASS_TIMEOUT_S

export interface Download {
  area: Area
  address: string
  signal: AbortSignal
  progress(fraction: number, stage: string): void
}

/** A tile that fails ends the download. Those before it are kept, so another try goes on from there. */
export async function fetchElevation(
  store: TileStore,
  { area, address, signal, progress }: Download,
): Promise<{ host: string; tiles: (Uint8Array | null)[] }> {
  const [host, place] = [hostOfTiles(address), middleOfArea(area)]
  const wanted = elevationTiles(area).tiles
  const tiles: (Uint8Array | null)[] = []
  const waiting = [...wanted.entries()]
  let done = 0
  const report = (): void => progress(done / wanted.length, `Terrain: ${done} of ${wanted.length} tiles from ${host}`)
  async function work(): Promise<void> {
    for (let next = waiting.shift(); next; next = waiting.shift()) {
      const { bytes, failure } = await store.get({ url: tileAddress(address, next[1]), place, signal })
      if (failure && !bytes) {
        waiting.splice(0)
        throw failure
      }
      tiles[next[0]] = bytes
      done++
      report()
    }
  }
  report()
  const workers = Array.from({ length: TILES_AT_ONCE }, work)
  // No request may outlive the download.
  await Promise.all(workers).finally(() => Promise.allSettled(workers))
  return { host, tiles }
}

/** One query, which is never repeated unasked: the public servers are shared, and ration each address. */
export async function fetchBuildings(
  fetcher: Fetcher,
  { area, address, signal, progress }: Download,
): Promise<{ host: string; bytes: Uint8Array }> {
  const url = webAddress(address)
  progress(0, `Buildings: waiting for ${url.host}`)
  const reply = await fetcher.fetch({
    ...{ url, signal, place: middleOfArea(area), maxBytes: MAX_OVERPASS_BYTES, timeoutMs: OVERPASS_TIMEOUT_MS },
    headers: { 'Content-Type': 'application/x-www-form-urlencoded' },
    body: new URLSearchParams({ data: buildingsQuery(area) }).toString(),
    remedy: 'Choose a smaller area.',
    // The reply doesn't say how long it is.
    onBytes: (bytes) => progress(bytes / (bytes + 5e6), `Buildings: ${Math.ceil(bytes / 1e6)} MB from ${url.host}`),
  })
  if (reply.status !== 200) throw failureOf(url.host, reply)
  return { host: url.host, bytes: reply.bytes }
}
