import { interpolateOrRd } from 'd3-scale-chromatic'
import type { Slice } from '../../../core/present/diagnostics/slice'
import { boundsOfGrid } from '../../../core/plan/maps/extent'
import { canvasOf } from '../../map/raster'
import type { ColourKey } from '../chart/colour-key'
import { pictureMesh, type Mesh } from './mesh'
import { onStage, RELIEF_STEPS, type Stage } from './stage'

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

/** A slice's heights are above the ground, so on terrain it rises and falls with it. */
export function sliceMesh(stage: Stage, slice: Slice): Mesh {
  const { axis, atM, topM, columns, rows, probability } = slice
  const pixels = new Uint8ClampedArray(4 * probability.length)
  probability.forEach((value, at) => {
    const fromTop = (rows - 1 - Math.floor(at / columns)) * columns + (at % columns)
    pixels.set(RGBA[Math.round(64 * value)] ?? UNKNOWN_RGBA, 4 * fromTop)
  })
  const { minX, minY, maxX, maxY } = boundsOfGrid(slice.grid)
  const steps = stage.relief ? RELIEF_STEPS : 1
  return pictureMesh(
    (u, v) =>
      onStage(stage, {
        x: axis === 'x' ? atM : minX + u * (maxX - minX),
        y: axis === 'y' ? atM : minY + (axis === 'x' ? u : v) * (maxY - minY),
        z: axis === 'z' ? atM : v * topM,
      }),
    [steps, axis === 'z' ? steps : 1],
    { canvas: canvasOf(slice, pixels), crisp: true },
  )
}
