import { hillshade } from '../../core/present/overlay/hillshade'
import type { Terrain } from '../../core/world/types'
import { drawCells, type Painter } from './draw-rasters'
import { canvasOf } from './raster'

/** The most that each covers of what lies under it, so that a radio map's colours can still be read. */
const [SHADOW, LIGHT] = [0.42, 0.26]
/** The shading fades out over this share of the terrain, rather than end in a cut. */
const FADED_RIM = 0.04

const known = new WeakMap<Terrain, HTMLCanvasElement>()

function shade(terrain: Terrain): HTMLCanvasElement {
  const { columns, rows } = terrain.grid
  const pixels = new Uint8ClampedArray(4 * columns * rows)
  hillshade(terrain).forEach((light, cell) => {
    const [row, column] = [Math.floor(cell / columns), cell % columns]
    const inward = Math.min(row, rows - 1 - row, column, columns - 1 - column) + 0.5
    const fade = Math.min(1, inward / (FADED_RIM * Math.min(rows, columns)))
    const at = 4 * ((rows - 1 - row) * columns + column)
    if (light > 0) pixels.fill(255, at, at + 3)
    pixels[at + 3] = 255 * fade * (light > 0 ? LIGHT * Math.tanh(4 * light) : SHADOW * Math.tanh(-2 * light))
  })
  return canvasOf(terrain.grid, pixels)
}

/** Light and shadow alone, clear on level ground, so that it lies over the radio map, an image or either theme. */
export function reliefPainter(terrain: Terrain): Painter {
  const cells = known.get(terrain) ?? shade(terrain)
  known.set(terrain, cells)
  return (context, view) => {
    context.imageSmoothingQuality = 'high'
    drawCells(context, view, terrain.grid, cells, Infinity)
  }
}
