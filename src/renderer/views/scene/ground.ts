import { roundStep } from '../../../core/diagnostics/bins'
import { padBounds } from '../../../core/geo/grid'
import type { Bounds, GroundGrid } from '../../../core/geo/types'
import { boundsOfGrid } from '../../../core/maps/extent'
import { formatLength, themeToken } from '../../ui'
import { pictureMesh, type Mesh } from './mesh'
import { sizeOf, type Stage } from './stage'

/** A power of two, which WebGL needs to smooth a picture seen at a slant. */
const PIXELS = 2048
/** The rim that carries the scale bar and the north arrow, as a share of the longer side. */
const RIM = 0.06

export const withRim = (bounds: Bounds): Bounds => padBounds(bounds, RIM * sizeOf(bounds).longestM)

/** A picture of a grid, north up. */
export interface GridPicture {
  grid: GroundGrid
  canvas: CanvasImageSource
}

type Pen = CanvasRenderingContext2D

/** A pen in thousandths of the stage's longer side, from its north-west corner. */
function newSheet(bounds: Bounds): Pen {
  const { widthM, depthM, longestM } = sizeOf(bounds)
  const canvas = Object.assign(document.createElement('canvas'), { width: PIXELS, height: PIXELS })
  const pen = canvas.getContext('2d') as Pen
  pen.scale((PIXELS * longestM) / (1000 * widthM), (PIXELS * longestM) / (1000 * depthM))
  pen.imageSmoothingEnabled = false
  return pen
}

function rectangleOf(inner: Bounds, sheet: Bounds): [number, number, number, number] {
  const perM = 1000 / sizeOf(sheet).longestM
  const { widthM, depthM } = sizeOf(inner)
  return [(inner.minX - sheet.minX) * perM, (sheet.maxY - inner.maxY) * perM, widthM * perM, depthM * perM]
}

/** Hatches the opaque cells of a mask. */
function drawUnknown(pen: Pen, mask: GridPicture, bounds: Bounds): void {
  const hatch = newSheet(bounds)
  hatch.fillStyle = themeToken('map-grid')
  hatch.fillRect(0, 0, 1000, 1000)
  hatch.strokeStyle = themeToken('map-unknown')
  hatch.lineWidth = 2
  for (let at = 0; at < 2000; at += 12) {
    hatch.moveTo(at, 0)
    hatch.lineTo(0, at)
  }
  hatch.stroke()
  hatch.globalCompositeOperation = 'destination-in'
  hatch.drawImage(mask.canvas, ...rectangleOf(boundsOfGrid(mask.grid), bounds))
  pen.drawImage(hatch.canvas, ...rectangleOf(bounds, bounds))
}

/** On the ground itself, so that they stay true however the view is turned. */
function drawScaleAndNorth(pen: Pen, bounds: Bounds): void {
  const [, , width, depth] = rectangleOf(bounds, bounds)
  const rim = (1000 * RIM) / (1 + 2 * RIM)
  const barM = roundStep(sizeOf(bounds).widthM / 9)
  const bar = (1000 * barM) / sizeOf(bounds).longestM
  const middle = depth - rim / 2
  pen.fillStyle = themeToken('text-muted')
  pen.font = `600 ${Math.min(36, width / 9)}px ${themeToken('font')}`
  pen.textBaseline = 'middle'
  pen.fillRect(rim, middle - 4, bar, 8)
  pen.fillText(formatLength(barM), rim + bar + 12, middle + 2)
  pen.textAlign = 'center'
  pen.fillText('N', width - rim / 2, depth - rim - 14)
  const [x, y] = [width - rim / 2, depth - rim - 40]
  pen.fill(new Path2D(`M${x} ${y - 56}l15 56l-15 -14l-15 14z`))
}

/** The ground of a stage made `withRim`: plain, then the radio map, then hatching where nothing is known. */
export function groundMesh(
  { bounds }: Stage,
  land: Bounds,
  map?: GridPicture | null,
  unknown?: GridPicture | null,
): Mesh {
  const pen = newSheet(bounds)
  pen.fillStyle = themeToken('surface-raised')
  pen.fillRect(0, 0, 1000, 1000)
  pen.fillStyle = themeToken('border-strong')
  pen.fillRect(...rectangleOf(land, bounds))
  pen.save()
  pen.rect(...rectangleOf(land, bounds))
  pen.clip()
  if (map) pen.drawImage(map.canvas, ...rectangleOf(boundsOfGrid(map.grid), bounds))
  pen.restore()
  if (unknown) drawUnknown(pen, unknown, bounds)
  drawScaleAndNorth(pen, bounds)
  const { widthM, depthM } = sizeOf(bounds)
  return pictureMesh(
    [
      [0, 0, 0],
      [widthM, 0, 0],
      [widthM, depthM, 0],
      [0, depthM, 0],
    ],
    pen.canvas,
    false,
  )
}
