import type { Frame } from '../../core/world/types'
import { themeToken } from '../ui'
import type { Painter } from './draw-rasters'
import { gridLines } from './graticule'

const LABEL_PX = 15
/** Kept clear at the end of each edge, for the north arrow and the scale bar. */
const CORNER_PX = 44

/** Faint lines that show on any colour, and their coordinates along the top and the left. */
export const gridPainter =
  (frame: Frame): Painter =>
  (context, view) => {
    const lines = gridLines(frame, view)
    for (const { path } of lines) path.forEach(({ x, y }, i) => (i === 0 ? context.moveTo(x, y) : context.lineTo(x, y)))
    context.strokeStyle = 'rgb(128 138 152 / 22%)'
    context.stroke()

    const [paper, ink] = ['map-ground', 'text-muted'].map(themeToken)
    Object.assign(context, { font: `500 10px ${themeToken('font')}`, textAlign: 'center', textBaseline: 'middle' })
    for (const { label, tick } of lines) {
      const halfPx = context.measureText(label).width / 2 + 4
      const edgePx = tick?.edge === 'top' ? view.width : view.height
      if (!tick || tick.atPx - halfPx < LABEL_PX || tick.atPx + halfPx > edgePx - CORNER_PX) continue
      context.save()
      if (tick.edge === 'top') context.translate(Math.round(tick.atPx), 0)
      else context.transform(0, -1, 1, 0, 0, Math.round(tick.atPx))
      context.beginPath()
      context.roundRect(-halfPx, 0, 2 * halfPx, LABEL_PX, [0, 0, 4, 4])
      Object.assign(context, { fillStyle: paper, globalAlpha: 0.85 })
      context.fill()
      Object.assign(context, { fillStyle: ink, globalAlpha: 1 })
      context.fillText(label, 0, LABEL_PX / 2 + 0.5)
      context.restore()
    }
  }
