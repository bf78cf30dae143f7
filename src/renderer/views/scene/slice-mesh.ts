import type { Slice } from '../../../core/diagnostics/slice'
import { paint } from '../../../core/export/palette'
import { boundsOfGrid } from '../../../core/maps/extent'
import { canvasOf } from '../../map/raster'
import type { ColourKey } from '../chart/picture'
import { pictureMesh, type Mesh } from './mesh'
import type { Stage } from './stage'

export const BLOCKAGE: ColourKey = {
  label: 'Blockage probability',
  unit: '',
  scale: { palette: 'magma', min: 0, max: 1 },
}

const KNOWN_ALPHA = 232
const UNKNOWN_RGBA = [150, 158, 170, 110]

export function sliceMesh({ bounds }: Stage, slice: Slice): Mesh {
  const pixels = paint(slice, slice.probability, BLOCKAGE.scale)
  for (let at = 0; at < pixels.length; at += 4) {
    if (pixels[at + 3] === 0) pixels.set(UNKNOWN_RGBA, at)
    else pixels[at + 3] = KNOWN_ALPHA
  }
  const { minX, minY, maxX, maxY } = boundsOfGrid(slice.grid)
  const { axis, atM, topM } = slice
  const corners = {
    z: [
      [minX, minY, atM],
      [maxX, minY, atM],
      [maxX, maxY, atM],
      [minX, maxY, atM],
    ],
    y: [
      [minX, atM, 0],
      [maxX, atM, 0],
      [maxX, atM, topM],
      [minX, atM, topM],
    ],
    x: [
      [atM, minY, 0],
      [atM, maxY, 0],
      [atM, maxY, topM],
      [atM, minY, topM],
    ],
  }[axis]
  return pictureMesh(
    corners.map(([x, y, z]) => [x - bounds.minX, y - bounds.minY, z]),
    canvasOf(slice, pixels),
    true,
  )
}
