import { boundsOfGrid } from '../../core/plan/maps/extent'
import type { Bounds, GroundGrid } from '../../core/world/types'
import type { Background } from '../stores/layers'
import { themeToken } from '../ui'
import type { Raster } from './raster'
import { toPixel, type Viewport } from './viewport'

export type Painter = (context: CanvasRenderingContext2D, view: Viewport) => void

/** Past this size on the screen, cells are drawn as the squares they are. */
const CRISP_FROM_PX = 24
const HATCH_PX = 10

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
  crispFromPx = CRISP_FROM_PX,
): void {
  const cellPx = cellM / view.metresPerPx
  const { x, y } = toPixel(view, { x: minX, y: minY + rows * cellM })
  context.imageSmoothingEnabled = cellPx < crispFromPx
  context.drawImage(cells, x, y, columns * cellPx, rows * cellPx)
}

export function clipTo(context: CanvasRenderingContext2D, view: Viewport, { minX, minY, maxX, maxY }: Bounds): void {
  const [from, to] = [toPixel(view, { x: minX, y: maxY }), toPixel(view, { x: maxX, y: minY })]
  context.beginPath()
  context.rect(from.x, from.y, to.x - from.x, to.y - from.y)
  context.clip()
}

function hatch(context: CanvasRenderingContext2D, colour: string): CanvasPattern | string {
  const tile = Object.assign(document.createElement('canvas'), { width: HATCH_PX, height: HATCH_PX })
  const pen = tile.getContext('2d') as CanvasRenderingContext2D
  pen.fillStyle = colour
  for (let step = 0; step < HATCH_PX; step++) pen.fillRect(step, HATCH_PX - 1 - step, 1, 1)
  return context.createPattern(tile, 'repeat') ?? colour
}

/** Thins out the colours of unknown ground, so that what lies under the map shows, and hatches and edges it. */
function markUnknown(
  context: CanvasRenderingContext2D,
  view: Viewport,
  { grid, unknown, guessOpacity = 1 }: Raster,
): void {
  if (!unknown) return
  const [origin, pxPerM] = [toPixel(view, { x: 0, y: 0 }), 1 / view.metresPerPx]
  const path = new Path2D()
  path.addPath(unknown, new DOMMatrix([pxPerM, 0, 0, -pxPerM, origin.x, origin.y]))
  Object.assign(context, { globalCompositeOperation: 'destination-out', globalAlpha: 1 - guessOpacity })
  context.fill(path, 'evenodd')

  clipTo(context, view, boundsOfGrid(grid))
  const ink = themeToken('map-unknown')
  Object.assign(context, { globalCompositeOperation: 'source-over', globalAlpha: 0.5, fillStyle: hatch(context, ink) })
  context.fill(path, 'evenodd')
  Object.assign(context, { globalAlpha: 0.9, strokeStyle: ink, lineWidth: 1, lineJoin: 'round' })
  context.stroke(path)
}

/** Needs an empty canvas, since it rubs out part of what it draws. */
export function drawRaster(context: CanvasRenderingContext2D, view: Viewport, raster: Raster): void {
  const { grid, scale } = raster
  // Blending two classes' colours would show a third's.
  const isCrisp = scale.palette === 'categories' || scale.step !== undefined || raster.name === 'heights'
  drawCells(context, view, grid, raster.colours, isCrisp ? 1 : CRISP_FROM_PX)
  markUnknown(context, view, raster)
}
