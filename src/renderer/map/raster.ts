import { paint } from '../../core/present/export/palette'
import type { ColourScale } from '../../core/plan/maps/scale'
import type { HeightMap } from '../../core/learn/types'
import { cellAt } from '../../core/world/grid'
import type { GroundGrid } from '../../core/world/types'
import type { Quantity } from '../../core/plan/maps/layers'
import type { ScaleName } from '../stores/scales'
import { formatQuantity } from '../ui/format'
import type { Spot } from './viewport'

interface RasterSource {
  name: ScaleName
  quantity: Quantity
  scale: ColourScale
  grid: GroundGrid
  values: Float32Array
  /** A radio map's `unknown` layer. */
  mask?: Float32Array
  faded?: (cell: number) => boolean
}

/** Values with their colours. Canvases have one pixel for each cell, north up. */
export interface Raster extends RasterSource {
  colours: HTMLCanvasElement
  /** Opaque where the measurements say nothing; null if there is no such ground. */
  unknown: HTMLCanvasElement | null
  /** The colours with unknown ground striped in, as exports have them. */
  readonly canvas: HTMLCanvasElement
}

const FADED_ALPHA = 60
const OBSTACLE_GREY = 140
/** Anything lower is a car or noise, not an obstacle worth shading. */
const LOWEST_OBSTACLE_M = 4

export function canvasOf(
  { columns, rows }: Pick<GroundGrid, 'columns' | 'rows'>,
  pixels: Uint8ClampedArray<ArrayBuffer>,
): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width: columns, height: rows })
  canvas.getContext('2d')?.putImageData(new ImageData(pixels, columns, rows), 0, 0)
  return canvas
}

const blank = ({ columns, rows }: GroundGrid): Uint8ClampedArray<ArrayBuffer> =>
  new Uint8ClampedArray(4 * columns * rows)

/** Sets each pixel's alpha, and says whether any can be seen. */
function setAlpha(
  { columns, rows }: GroundGrid,
  pixels: Uint8ClampedArray,
  alphaOf: (cell: number) => number,
): boolean {
  let visible = false
  for (let row = 0, cell = 0; row < rows; row++) {
    for (let column = 0, at = 4 * (rows - 1 - row) * columns + 3; column < columns; column++, cell++, at += 4) {
      pixels[at] = alphaOf(cell)
      visible ||= pixels[at] > 0
    }
  }
  return visible
}

const isUnknown = ({ name, values, mask }: RasterSource, cell: number): boolean =>
  mask ? mask[cell] === 1 : name === 'heights' && Number.isNaN(values[cell])

export function createRaster(source: RasterSource): Raster {
  const { grid, values, scale, faded } = source
  const colours = paint(grid, values, scale)
  if (faded) setAlpha(grid, colours, (cell) => (Number.isNaN(values[cell]) ? 0 : faded(cell) ? FADED_ALPHA : 255))
  const mask = blank(grid)
  const anyUnknown = setAlpha(grid, mask, (cell) => (isUnknown(source, cell) ? 255 : 0))
  let striped: HTMLCanvasElement | undefined
  return {
    ...source,
    colours: canvasOf(grid, colours),
    unknown: anyUnknown ? canvasOf(grid, mask) : null,
    get canvas(): HTMLCanvasElement {
      return (striped ??= canvasOf(grid, paint(grid, values, scale, source.mask)))
    },
  }
}

/** Grey, which no palette has, so that an obstacle is never read as a weak signal. Low ones are fainter. */
export function obstacleShade({ grid, heightM }: HeightMap): HTMLCanvasElement {
  const pixels = blank(grid).fill(OBSTACLE_GREY)
  setAlpha(grid, pixels, (cell) => (heightM[cell] >= LOWEST_OBSTACLE_M ? Math.min(225, 60 + 12 * heightM[cell]) : 0))
  return canvasOf(grid, pixels)
}

/** The raster's value at a spot, in words. Empty outside it. */
export function readingAt(raster: Raster, { x, y }: Spot): string {
  const cell = cellAt(raster.grid, x, y)
  if (cell < 0) return ''
  const { quantity, scale, values } = raster
  const value = formatQuantity(values[cell], quantity.unit, scale.palette === 'categories' ? 0 : quantity.unit ? 1 : 2)
  return `${quantity.label} ${value}${isUnknown(raster, cell) ? ' (unknown ground)' : ''}`
}
