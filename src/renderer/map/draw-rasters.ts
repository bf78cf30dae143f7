import type { GroundGrid } from '../../core/world/types'
import type { Background } from '../stores/layers'
import { themeToken } from '../ui'
import type { Raster } from './raster'
import { toPixel, type Viewport } from './viewport'

export type Painter = (context: CanvasRenderingContext2D, view: Viewport) => void

/** Past this size on the screen, cells are drawn as the squares they are. */
const CRISP_FROM_PX = 24
const HATCH_PX = 7

export function drawBackground(
  context: CanvasRenderingContext2D,
  view: Viewport,
  { image, corners }: Background,
): void {
  const [origin, right, down] = [corners.topLeft, corners.topRight, corners.bottomLeft].map(([x, y]) =>
    toPixel(view, { x, y }),
  )
  context.save()
  context.transform(right.x - origin.x, right.y - origin.y, down.x - origin.x, down.y - origin.y, origin.x, origin.y)
  context.drawImage(image, 0, 0, 1, 1)
  context.restore()
}

export function drawCells(
  context: CanvasRenderingContext2D,
  view: Viewport,
  { minX, minY, cellM, columns, rows }: GroundGrid,
  cells: HTMLCanvasElement,
  smooth = true,
): void {
  const cellPx = cellM / view.metresPerPx
  const { x, y } = toPixel(view, { x: minX, y: minY + rows * cellM })
  context.imageSmoothingEnabled = smooth && cellPx < CRISP_FROM_PX
  context.drawImage(cells, x, y, columns * cellPx, rows * cellPx)
}

function hatch(context: CanvasRenderingContext2D): CanvasPattern | string {
  const tile = Object.assign(document.createElement('canvas'), { width: HATCH_PX, height: HATCH_PX })
  const pen = tile.getContext('2d') as CanvasRenderingContext2D
  pen.globalAlpha = 0.7
  pen.fillStyle = themeToken('map-ground')
  pen.fillRect(0, 0, HATCH_PX, HATCH_PX)
  pen.globalAlpha = 1
  pen.fillStyle = themeToken('map-unknown')
  for (let step = 0; step < HATCH_PX; step++) pen.fillRect(step, HATCH_PX - 1 - step, 1.5, 1)
  return context.createPattern(tile, 'repeat') ?? pen.fillStyle
}

/** Needs an empty canvas: the hatch is cut to the unknown ground, and the colours then go under it. */
export function drawRaster(context: CanvasRenderingContext2D, view: Viewport, raster: Raster): void {
  // Blending two beams' colours would show a third beam's.
  const smooth = raster.scale.palette !== 'categories' && raster.name !== 'heights'
  if (raster.unknown) {
    drawCells(context, view, raster.grid, raster.unknown, smooth)
    context.globalCompositeOperation = 'source-in'
    context.fillStyle = hatch(context)
    context.fillRect(0, 0, view.width, view.height)
    context.globalCompositeOperation = 'destination-over'
  }
  drawCells(context, view, raster.grid, raster.colours, smooth)
}
