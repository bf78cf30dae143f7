import type ImageTile from 'ol/ImageTile'
import { transformExtent } from 'ol/proj'
import XYZ from 'ol/source/XYZ'
import { createXYZ } from 'ol/tilegrid'
import TileGrid from 'ol/tilegrid/TileGrid'
import TileState from 'ol/TileState'
import type { Tile } from '../../core/world/open/tiles'
import type { BaseMapSummary } from '../../main/network/state'

/** A street map's colours would compete with the radio map's. */
const STREET_FILTERS = { light: 'saturate(0.4)', dark: 'invert(0.92) hue-rotate(180deg) saturate(0.35)' }

/**
 * A tile, cut from the picture of itself or of one `levelsUp` zooms coarser.
 * The filter is applied once, here. On the layer it would be applied again at every frame of a drag.
 */
export async function tilePicture(
  { x, y }: Tile,
  { bytes, levelsUp }: { bytes: Uint8Array; levelsUp: number },
  theme: 'light' | 'dark' | null,
): Promise<HTMLCanvasElement> {
  const bitmap = await createImageBitmap(new Blob([bytes.slice()])).catch(() => {
    throw new Error('A tile of the base map is damaged.')
  })
  const { width, height } = bitmap
  const canvas = Object.assign(document.createElement('canvas'), { width, height })
  const context = canvas.getContext('2d') as CanvasRenderingContext2D
  if (theme) context.filter = STREET_FILTERS[theme]
  const times = 2 ** levelsUp
  context.drawImage(bitmap, -(x % times) * width, -(y % times) * height, times * width, times * height)
  bitmap.close()
  return canvas
}

/** Web Mercator tiles that `load` gives, so that the page itself asks no server. `load` must not reject. */
export function tileSource(
  { minZoom, maxZoom, boundsDeg }: BaseMapSummary,
  load: (tile: Tile) => Promise<HTMLCanvasElement | null>,
): XYZ {
  const world = createXYZ({ maxZoom })
  const extent = boundsDeg ? transformExtent(boundsDeg, 'EPSG:4326', 'EPSG:3857') : world.getExtent()
  return new XYZ({
    tileGrid: new TileGrid({
      minZoom,
      origin: world.getOrigin(0),
      resolutions: world.getResolutions(),
      extent: extent ?? undefined,
    }),
    // The "address" is the tile's numbers, wrapped round the world.
    url: '{z}/{x}/{y}',
    transition: 0,
    reprojectionErrorThreshold: 0.25,
    async tileLoadFunction(tile, address) {
      const [z, x, y] = address.split('/').map((part) => parseInt(part))
      const picture = await load({ z, x, y })
      if (tile.getState() !== TileState.LOADING) return
      if (picture) (tile as ImageTile).setImage(picture)
      else tile.setState(TileState.ERROR)
    },
  })
}
