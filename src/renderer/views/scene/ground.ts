import { padBounds } from '../../../core/world/grid'
import type { Bounds } from '../../../core/world/types'
import type { Painter } from '../../map/draw-rasters'
import { roundLengthM, type Viewport } from '../../map/viewport'
import { formatLength, themeToken } from '../../ui'
import { pictureMesh, type Mesh } from './mesh'
import { sizeOf, type Stage } from './stage'

/** The ground is painted as a 2D map of this size would be, which sets the size of its lines and dots. */
const MAP_PX = 660
/** The rim carries the scale bar and the north arrow. */
const RIM_PX = 30

export const withRim = (bounds: Bounds): Bounds =>
  padBounds(bounds, (RIM_PX * sizeOf(bounds).longestM) / (MAP_PX - 2 * RIM_PX))

function newSheet({ width, height }: Viewport): CanvasRenderingContext2D {
  // A power of two, which WebGL needs to smooth a picture seen at a slant.
  const pixels = innerWidth * devicePixelRatio > 1500 ? 2048 : 1024
  const canvas = Object.assign(document.createElement('canvas'), { width: pixels, height: pixels })
  const pen = canvas.getContext('2d') as CanvasRenderingContext2D
  pen.scale(pixels / width, pixels / height)
  return pen
}

/** For a painter that needs an empty canvas. */
export const apart =
  (paint: Painter, opacity = 1): Painter =>
  (pen, view) => {
    const sheet = newSheet(view)
    paint(sheet, view)
    pen.globalAlpha = opacity
    pen.drawImage(sheet.canvas, 0, 0, view.width, view.height)
  }

/** On the ground itself, the scale and north stay true however the view is turned. */
const paintRim: Painter = (pen, { width, height, metresPerPx }) => {
  pen.strokeStyle = themeToken('surface-raised')
  pen.lineWidth = 2 * RIM_PX
  pen.strokeRect(0, 0, width, height)
  pen.strokeStyle = themeToken('border-strong')
  pen.lineWidth = 3
  pen.strokeRect(0, 0, width, height)

  const barM = roundLengthM((width / 4) * metresPerPx)
  const middle = height - RIM_PX / 2
  pen.fillStyle = themeToken('text-muted')
  pen.font = `600 20px ${themeToken('font')}`
  pen.textBaseline = 'middle'
  pen.fillRect(RIM_PX, middle - 2, barM / metresPerPx, 4)
  pen.fillText(formatLength(barM), RIM_PX + barM / metresPerPx + 8, middle + 1)
  pen.textAlign = 'center'
  pen.fillText('N', width - RIM_PX / 2, height - RIM_PX - 8)
  pen.fill(new Path2D(`M${width - RIM_PX / 2} ${height - RIM_PX - 58}l9 34l-9 -8l-9 8z`))
}

/** The ground of a stage made `withRim`, painted by the 2D map's own painters. */
export function groundMesh({ bounds }: Stage, painters: Painter[] = []): Mesh {
  const { widthM, depthM, longestM } = sizeOf(bounds)
  const metresPerPx = longestM / MAP_PX
  const middle = { x: bounds.minX + widthM / 2, y: bounds.minY + depthM / 2 }
  const view = { ...middle, metresPerPx, width: widthM / metresPerPx, height: depthM / metresPerPx }
  const pen = newSheet(view)
  pen.fillStyle = themeToken('border-strong')
  pen.fillRect(0, 0, view.width, view.height)
  for (const paint of [...painters, paintRim]) {
    pen.save()
    paint(pen, view)
    pen.restore()
  }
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
