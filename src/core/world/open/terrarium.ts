import { decode, convertIndexedToRgb } from 'fast-png'
import type { WorkContext } from '../../common/context'
import { InputError } from '../../common/errors'
import { groundOrNaN, pixelCount, type DemLevel } from '../dem/dem'
import { resampleTerrain } from '../dem/read-terrain'
import type { PlacedTerrain } from '../types'
import { middleOfArea, terrainDegrees, unwrappedLatLon, type Area } from './area'
import { TILE_PX, tilePixelM, tilePointOf, type Tile } from './tiles'

/** The open sources have 10 to 30 m pixels nearly everywhere, so finer tiles would only repeat them. */
const FINEST_PIXEL_M = 9
const MAX_ZOOM = 15
/** More would not fit in a terrain's cells. */
const MAX_TILES_ACROSS = 7

/** A rectangle of tiles. `left` may lie beyond the world's edge, where `tiles` wrap round. */
interface TileBlock {
  z: number
  left: number
  top: number
  columns: number
  rows: number
  /** Row by row, from the north-west. */
  tiles: Tile[]
}

/** The finest tiles that are worth having for an area and its margin. There are never more than 49. */
export function elevationTiles(area: Area): TileBlock {
  const { minX, minY, maxX, maxY } = terrainDegrees(area)
  const { latDeg } = middleOfArea(area)
  for (let z = MAX_ZOOM; ; z--) {
    const [left, top] = tilePointOf({ latDeg: maxY, lonDeg: minX }, z).map(Math.floor)
    const [right, bottom] = tilePointOf({ latDeg: minY, lonDeg: maxX }, z).map(Math.floor)
    const [columns, rows] = [right - left + 1, bottom - top + 1]
    if (z > 0 && (tilePixelM(latDeg, z) < FINEST_PIXEL_M || Math.max(columns, rows) > MAX_TILES_ACROSS)) continue
    const tiles = Array.from({ length: columns * rows }, (_, i) => ({
      z,
      x: (left + (i % columns) + 2 ** z) % 2 ** z,
      y: top + Math.floor(i / columns),
    }))
    return { z, left, top, columns, rows, tiles }
  }
}

/** The heights of a Terrarium tile, which are 256·red + green + blue / 256 − 32768 m, and how many there are a side. */
export function decodeTerrarium(bytes: Uint8Array, name: string): { sidePx: number; heightM: Float32Array } {
  try {
    // The size is checked before anything is unpacked.
    const header = new DataView(bytes.buffer, bytes.byteOffset + 16, 8)
    const sidePx = header.getUint32(0)
    if (![256, 512].includes(sidePx) || header.getUint32(4) !== sidePx) throw new Error('wrong size')
    const png = decode(bytes, { checkCrc: true })
    const data = png.palette ? convertIndexedToRgb(png) : png.data
    const channels = data.length / sidePx ** 2
    if (data.BYTES_PER_ELEMENT > 1 || ![3, 4].includes(channels)) throw new Error('not in colour')
    const heightM = Float32Array.from({ length: sidePx ** 2 }, (_, pixel) => {
      const at = pixel * channels
      return channels === 4 && data[at + 3] === 0 ? NaN : 256 * data[at] + data[at + 1] + data[at + 2] / 256 - 32768
    })
    return { sidePx, heightM }
  } catch (error) {
    throw new InputError(
      `${name} is damaged, or is no Terrarium tile: a colour PNG of 256 or 512 pixels a side. Check the address of the elevation tiles.`,
      { cause: error },
    )
  }
}

export interface ElevationReplies {
  /** Who sent them, for messages. */
  host: string
  /** In the order of `elevationTiles`. Null where the server has none. */
  tiles: (Uint8Array | null)[]
  /** The tiles hold the sea floor, but radio meets the water. False keeps land that lies below sea level. */
  flood: boolean
}

/** Deeper than any sea, so it marks no data. */
const DEEPEST_M = -12_000

/** Joins the tiles, and resamples them as any terrain file is. */
export async function terrainOfTiles(
  area: Area,
  { host, tiles, flood }: ElevationReplies,
  context?: WorkContext,
): Promise<PlacedTerrain> {
  const block = elevationTiles(area)
  const decoded = block.tiles.map(({ z, x, y }, i) => {
    const bytes = tiles[i]
    return bytes && decodeTerrarium(bytes, `Tile ${z}/${x}/${y} from ${host}`)
  })
  const sidePx = Math.max(0, ...decoded.map((tile) => tile?.sidePx ?? 0))
  if (sidePx === 0)
    throw new InputError(`${host} has no elevation tiles for this area at zoom ${block.z}. Check its address.`)
  const [columns, rows] = [block.columns * sidePx, block.rows * sidePx]
  function storedM(column: number, row: number): number {
    const tile = decoded[Math.floor(row / sidePx) * block.columns + Math.floor(column / sidePx)]
    if (!tile) return NaN
    const within = (px: number): number => Math.floor(((px % sidePx) * tile.sidePx) / sidePx)
    return tile.heightM[within(row) * tile.sidePx + within(column)]
  }

  let [read, sunken] = [0, 0]
  const level: DemLevel = {
    columns,
    rows,
    affine: { a: 1 / sidePx, b: 0, d: 0, e: 1 / sidePx, x0: block.left, y0: block.top },
    cost: pixelCount,
    async *read({ left, top, right, bottom }) {
      for (let row = top; row < bottom; row++) {
        read += right - left
        yield Float32Array.from({ length: right - left }, (_, i) => {
          const heightM = storedM(left + i, row)
          if (!(heightM < 0 && heightM > DEEPEST_M)) return groundOrNaN(heightM)
          if (heightM < -1) sunken++
          return flood ? 0 : groundOrNaN(heightM)
        })
      }
    },
  }
  const toLatLon = unwrappedLatLon(area)
  const dem = {
    ...{ name: 'elevation tiles', crs: null, levels: [level], warnings: [], bounds: null },
    fromFrame: (x: number, y: number) => tilePointOf(toLatLon(x, y), block.z),
    pixelM: (tilePixelM(middleOfArea(area).latDeg, block.z) * TILE_PX) / sidePx,
  }
  const placed = await resampleTerrain([dem], { ...area, subject: 'the download' }, context)
  const percent = Math.round((100 * sunken) / read)
  if (percent === 0) return placed
  const warning = flood
    ? `${percent} % of the terrain lies below sea level, and was taken as water at 0 m. If it is dry land, get it again with “Below sea level is water” off.`
    : `${percent} % of the terrain lies below sea level, and was kept so. Any sea among it is its floor.`
  return { ...placed, warnings: [...placed.warnings, warning] }
}
