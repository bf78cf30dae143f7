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
  bytes: Uint8Array | null
  trouble: { kind: FailureKind; message: string } | null
}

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
      const { bytes, failure } = await this.answer(baseMapWith(this.profile, id), tile, asking)
      return { bytes, trouble: failure && { kind: failure.kind, message: failure.message } }
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      // The file may be put back, or downloaded again.
      this.archive = null
      return { bytes: null, trouble: { kind: 'invalid', message: error.message } }
    }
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
