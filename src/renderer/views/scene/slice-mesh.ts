import { interpolateOrRd } from 'd3-scale-chromatic'
import type { Slice } from '../../../core/present/diagnostics/slice'
import { boundsOfGrid } from '../../../core/plan/maps/extent'
import { canvasOf } from '../../map/raster'
import type { ColourKey } from '../chart/colour-key'
import { pictureMesh, type Mesh } from './mesh'
import type { Stage } from './stage'

/** From frosted glass where the air is clear to solid red where it is blocked: no palette of the ground is like it. */
const STOPS = Array.from({ length: 65 }, (_, step) => interpolateOrRd((0.9 * step) / 64))
const RGBA = STOPS.map((stop, step) => [...(stop.match(/\d+/g) ?? []).map(Number), 190 + step])
const UNKNOWN_RGBA = [120, 130, 146, 190]

export const BLOCKAGE: ColourKey = {
  caption: 'Blockage probability; grey is unknown',
  stops: STOPS,
  low: '0',
  high: '1',
}

export function sliceMesh({ bounds }: Stage, slice: Slice): Mesh {
  const { axis, atM, topM, columns, rows, probability } = slice
  const pixels = new Uint8ClampedArray(4 * probability.length)
  probability.forEach((value, at) => {
    const fromTop = (rows - 1 - Math.floor(at / columns)) * columns + (at % columns)
    pixels.set(RGBA[Math.round(64 * value)] ?? UNKNOWN_RGBA, 4 * fromTop)
  })
  const { minX, minY, maxX, maxY } = boundsOfGrid(slice.grid)
  // prettier-ignore
  const corners = {
    z: [[minX, minY, atM], [maxX, minY, atM], [maxX, maxY, atM], [minX, maxY, atM]],
    y: [[minX, atM, 0], [maxX, atM, 0], [maxX, atM, topM], [minX, atM, topM]],
    x: [[atM, minY, 0], [atM, maxY, 0], [atM, maxY, topM], [atM, minY, topM]],
  }[axis]
  return pictureMesh(
    corners.map(([x, y, z]) => [x - bounds.minX, y - bounds.minY, z]),
    canvasOf(slice, pixels),
    true,
  )
}
