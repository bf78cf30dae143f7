import { join } from 'node:path'
import { InputError } from '../../core/common/errors'
import type { Tile } from '../../core/world/open/tiles'
import type { Profile } from '../session/profile'
import { tileAddress } from './address'
import { baseMapWith, OSM_ID } from './base-maps'
import type { FailureKind } from './failure'
import { Fetcher } from './fetcher'
import type { KeptBaseMap } from './settings'
import type { TileArchive } from './tile-archive'
import { TileCache } from './tile-cache'
import { TileStore, WEEK_MS, type TileAnswer, type TileRequest } from './tile-store'
import type { Transport } from './transport'

export interface BaseMapTile {
  /** Of the tile itself, or else of the nearest coarser one that is at hand without a request. */
  picture: { bytes: Uint8Array; levelsUp: number } | null
  trouble: { kind: FailureKind; message: string } | null
}

const MOST_LEVELS_UP = 5

type Asking = Pick<TileRequest, 'place' | 'keptOnly' | 'signal'>

/** What one launch needs to fetch. Making it makes no request and reads no file. */
export class Network {
  readonly fetcher: Fetcher
  readonly tiles: TileStore
  private archive: { id: string; file: TileArchive } | null = null

  constructor(
    private readonly profile: Profile,
    transport: Transport,
  ) {
    this.fetcher = new Fetcher(profile, transport)
    this.tiles = new TileStore(this.fetcher, new TileCache(join(profile.folder, 'tile-cache')))
  }

  /** A tile that fails is no error: the map goes on without it, and says why. */
  async baseMapTile(id: string, tile: Tile, asking: Asking): Promise<BaseMapTile> {
    try {
      const baseMap = baseMapWith(this.profile, id)
      const { bytes, failure } = await this.answer(baseMap, tile, asking)
      const picture = bytes ? { bytes, levelsUp: 0 } : await this.coarser(baseMap, tile, asking)
      return { picture, trouble: failure && { kind: failure.kind, message: failure.message } }
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      // The file may be put back, or downloaded again.
      this.archive = null
      return { picture: null, trouble: { kind: 'invalid', message: error.message } }
    }
  }

  private async coarser(baseMap: KeptBaseMap, { z, x, y }: Tile, { place }: Asking): Promise<BaseMapTile['picture']> {
    for (let levelsUp = 1; levelsUp <= Math.min(z, MOST_LEVELS_UP); levelsUp++) {
      const above = { z: z - levelsUp, x: x >> levelsUp, y: y >> levelsUp }
      const { bytes } = await this.answer(baseMap, above, { place, keptOnly: true })
      if (bytes) return { bytes, levelsUp }
    }
    return null
  }

  private async answer(baseMap: KeptBaseMap, tile: Tile, asking: Asking): Promise<TileAnswer> {
    const { id } = baseMap
    if (baseMap.kind === 'xyz')
      return this.tiles.get({
        ...asking,
        url: tileAddress(baseMap.address, tile),
        leastKeptMs: id === OSM_ID ? WEEK_MS : 0,
      })
    const { TileArchive } = await import('./tile-archive')
    if (this.archive?.id !== id) this.archive = { id, file: new TileArchive(baseMap) }
    return { bytes: await this.archive.file.tile(tile), failure: null }
  }
}
