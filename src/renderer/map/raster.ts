import { paint } from '../../core/present/export/palette'
import { smoothOutline } from '../../core/present/overlay/outline'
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
  /** How much of its colour unknown ground keeps, from 0 to 1. */
  guessOpacity?: number
  /** What the values 1, 2 … stand for. */
  names?: readonly string[]
}

/** Values with their colours. The canvas has one pixel for each cell, north up. */
export interface Raster extends RasterSource {
  colours: HTMLCanvasElement
  /** In metres, around the ground that the measurements say nothing of; null if there is none. */
  unknown: Path2D | null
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

function setAlpha({ columns, rows }: GroundGrid, pixels: Uint8ClampedArray, alphaOf: (cell: number) => number): void {
  for (let row = 0, cell = 0; row < rows; row++) {
    for (let column = 0, at = 4 * (rows - 1 - row) * columns + 3; column < columns; column++, cell++, at += 4) {
      pixels[at] = alphaOf(cell)
    }
  }
}

const isUnknown = ({ name, values, mask }: RasterSource, cell: number): boolean =>
  mask ? mask[cell] === 1 : name === 'heights' && Number.isNaN(values[cell])

/** By mask, so that a change of colours doesn't trace it again. */
const outlines = new WeakMap<Float32Array, Path2D | null>()

function unknownOutline(source: RasterSource): Path2D | null {
  const { grid, values, mask = values } = source
  const known = outlines.get(mask)
  if (known !== undefined) return known
  const cells = mask.map((_, cell) => Number(isUnknown(source, cell)))
  const rings = cells.includes(1) ? smoothOutline(grid, cells) : []
  const path = rings.length > 0 ? new Path2D() : null
  for (const ring of rings) {
    path?.moveTo(ring[0], ring[1])
    for (let at = 2; at < ring.length; at += 2) path?.lineTo(ring[at], ring[at + 1])
  }
  outlines.set(mask, path)
  return path
}

export function createRaster(source: RasterSource): Raster {
  const { grid, values, scale, faded } = source
  const colours = paint(grid, values, scale)
  if (faded) setAlpha(grid, colours, (cell) => (Number.isNaN(values[cell]) ? 0 : faded(cell) ? FADED_ALPHA : 255))
  return { ...source, colours: canvasOf(grid, colours), unknown: unknownOutline(source) }
}

/** A model's heights, and whether they are those of the buildings that it was given. */
export interface Obstacles {
  heights: HeightMap | null | undefined
  areGiven: boolean
}

/** What the obstacles that are drawn of some models are, in words. Empty if none is high enough. */
export function obstacleKey(models: readonly Obstacles[], lowestM = LOWEST_OBSTACLE_M): string {
  const drawn = models.filter(({ heights }) => heights?.heightM.some((heightM) => heightM >= lowestM))
  const [given, learned] = [true, false].map((kind) => drawn.some(({ areGiven }) => areGiven === kind))
  if (given) return learned ? 'Building or learned obstacle' : 'Building'
  return learned ? 'Learned obstacle' : ''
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
  const name = raster.names?.[values[cell] - 1]
  return `${quantity.label} ${value}${name ? `: ${name}` : ''}${isUnknown(raster, cell) ? ' (unknown ground)' : ''}`
}
