import { interpolateOrRd } from 'd3-scale-chromatic'
import type { Slice } from '../../../core/present/diagnostics/slice'
import type { Rgb } from '../../../core/present/export/palette'
import { boundsOfGrid } from '../../../core/plan/maps/extent'
import { canvasOf } from '../../map/raster'
import type { ColourKey } from '../chart/colour-key'
import { linesMesh, pictureMesh, type Mesh } from './mesh'
import { onStage, RELIEF_STEPS, type Stage } from './stage'

const STEPS = 64
/** From clear where the air is, so that the ground shows through, to solid red: no palette of the ground is like it. */
const RGBA = Array.from({ length: STEPS + 1 }, (_, step) => {
  const share = step / STEPS
  const colour = interpolateOrRd(0.35 + 0.55 * share).match(/\d+/g) ?? []
  return [...colour.map(Number), 245 * share * share * (3 - 2 * share)]
})
const STOPS = RGBA.map(([red, green, blue, alpha]) => `rgba(${red}, ${green}, ${blue}, ${alpha / 255})`)
/** A horizontal slice lies over ground that is hatched already, and needs only a tint. */
const UNKNOWN_RGBA = { level: [120, 130, 146, 40], upright: [120, 130, 146, 110] }
const FRAME_COLOUR: Rgb = [112, 124, 144]

export const BLOCKAGE: ColourKey = {
  caption: 'Chance of an obstacle; grey is unknown',
  stops: STOPS,
  low: '0',
  high: '100 %',
}

/** The slice and its frame. Its heights are above the ground, so on terrain it rises and falls with it. */
export function sliceMeshes(stage: Stage, slice: Slice): Mesh[] {
  const { axis, atM, topM, columns, rows, probability } = slice
  const pixels = new Uint8ClampedArray(4 * probability.length)
  probability.forEach((value, at) => {
    const fromTop = (rows - 1 - Math.floor(at / columns)) * columns + (at % columns)
    pixels.set(RGBA[Math.round(STEPS * value)] ?? UNKNOWN_RGBA[axis === 'z' ? 'level' : 'upright'], 4 * fromTop)
  })
  const { minX, minY, maxX, maxY } = boundsOfGrid(slice.grid)
  const steps = stage.relief ? RELIEF_STEPS : 1
  const cornerAt = (u: number, v: number): ReturnType<typeof onStage> =>
    onStage(stage, {
      x: axis === 'x' ? atM : minX + u * (maxX - minX),
      y: axis === 'y' ? atM : minY + (axis === 'x' ? u : v) * (maxY - minY),
      z: axis === 'z' ? atM : v * topM,
    })
  const shares = Array.from({ length: 2 * steps }, (_, end) => Math.ceil(end / 2) / steps)
  const frame = [0, 1].flatMap((side) => [
    ...shares.map((u) => cornerAt(u, side)),
    ...shares.map((v) => cornerAt(side, v)),
  ])
  return [
    { ...pictureMesh(cornerAt, [steps, axis === 'z' ? steps : 1], canvasOf(slice, pixels)), sheer: true },
    linesMesh(frame, FRAME_COLOUR),
  ]
}
