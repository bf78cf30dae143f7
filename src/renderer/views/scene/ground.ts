import type { Rgb } from '../../../core/present/export/palette'
import { padBounds } from '../../../core/world/grid'
import type { Bounds } from '../../../core/world/types'
import { cornersOf } from '../../../core/plan/maps/extent'
import type { Painter } from '../../map/draw-rasters'
import { roundLengthM, type Viewport } from '../../map/viewport'
import { formatLength, themeToken } from '../../ui'
import { pictureMesh, SolidBuilder, type Mesh } from './mesh'
import { groundZ, onStage, RELIEF_STEPS, sizeOf, type Stage } from './stage'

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

const EARTH_COLOUR: Rgb = [205, 190, 165]

/** The four sides of the terrain, down to the stage's floor. */
function sidesMesh(stage: Stage): Mesh {
  const builder = new SolidBuilder(stage.topM / 2)
  cornersOf(stage.bounds).forEach((from, side, corners) => {
    const to = corners[(side + 1) % 4]
    const at = (t: number): number[] =>
      onStage(stage, { x: from.x + t * (to.x - from.x), y: from.y + t * (to.y - from.y), z: 0 })
    for (let step = 0; step < RELIEF_STEPS; step++) {
      const [[x0, y0, z0], [x1, y1, z1]] = [at(step / RELIEF_STEPS), at((step + 1) / RELIEF_STEPS)]
      builder.wall([x0, y0, x1, y1], 0, z0, EARTH_COLOUR, z1)
    }
  })
  return builder.build()
}

/** For each vertex of the ground: slopes that face away from the walls' light, in the south-west, are darker. */
function slopeShades(stage: Stage, { positions }: Mesh): Float32Array {
  const stepM = sizeOf(stage.bounds).longestM / RELIEF_STEPS
  const colours = new Float32Array((4 * positions.length) / 3).fill(1)
  for (let vertex = 0; vertex < positions.length / 3; vertex++) {
    const [x, y] = [stage.bounds.minX + positions[3 * vertex], stage.bounds.minY + positions[3 * vertex + 1]]
    const rise = (groundZ(stage, x + stepM, y + stepM) - groundZ(stage, x - stepM, y - stepM)) / (2 * stepM)
    colours.fill(0.86 + 0.14 * Math.tanh(3 * rise) + 0.2 * Math.min(0, Math.tanh(rise)), 4 * vertex, 4 * vertex + 3)
  }
  return colours
}

/** The ground of a stage made `withRim`, painted by the 2D map's own painters. */
export function groundMeshes(stage: Stage, painters: Painter[] = []): Mesh[] {
  const { bounds, relief } = stage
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
  const steps = relief ? RELIEF_STEPS : 1
  const sheet = pictureMesh(
    (u, v) => onStage(stage, { x: bounds.minX + u * widthM, y: bounds.minY + v * depthM, z: 0 }),
    [steps, steps],
    pen.canvas,
  )
  return relief ? [{ ...sheet, colours: slopeShades(stage, sheet) }, sidesMesh(stage)] : [sheet]
}
