import type { Polygon } from '../../core/plan/types'
import type { CorrectedTrack } from '../../core/present/overlay/tracks'
import { themeToken } from '../ui'
import { toPixel, type Spot, type Viewport } from './viewport'

/** Marks lie on the palette, not on the theme, so they keep their colours in both themes. */
export const INK = {
  dark: '#10151c',
  light: '#ffffff',
  noFly: '#ff5147',
  area: '#4db8f5',
  flight: '#ff8ad8',
  track: '#ffb454',
}

export function trace(context: CanvasRenderingContext2D, view: Viewport, spots: readonly Spot[]): void {
  spots.forEach((spot, index) => {
    const { x, y } = toPixel(view, spot)
    if (index === 0) context.moveTo(x, y)
    else context.lineTo(x, y)
  })
}

const spotsOf = (xy: number[]): Spot[] =>
  Array.from({ length: xy.length / 2 }, (_, i) => ({ x: xy[2 * i], y: xy[2 * i + 1] }))

function traceRings(context: CanvasRenderingContext2D, view: Viewport, { rings }: Polygon): void {
  for (const ring of rings) {
    trace(context, view, spotsOf(ring))
    context.closePath()
  }
}

/** A light line on a dark one shows on any colour. */
function strokeCased(context: CanvasRenderingContext2D, colour: string, widthPx: number, dash: number[] = []): void {
  Object.assign(context, { strokeStyle: `${INK.dark}80`, lineWidth: widthPx + 1.5, lineJoin: 'round' })
  context.stroke()
  Object.assign(context, { strokeStyle: colour, lineWidth: widthPx })
  context.setLineDash(dash)
  context.stroke()
  context.setLineDash([])
}

export function drawOutlines(context: CanvasRenderingContext2D, view: Viewport, buildings: readonly Polygon[]): void {
  context.beginPath()
  for (const building of buildings) traceRings(context, view, building)
  strokeCased(context, INK.light, buildings.length > 300 ? 0.6 : 1)
}

export function drawAreas(
  context: CanvasRenderingContext2D,
  view: Viewport,
  areas: readonly Polygon[],
  colour: string,
  isFilled = true,
): void {
  context.fillStyle = `${colour}45`
  for (const area of areas) {
    context.beginPath()
    traceRings(context, view, area)
    if (isFilled) context.fill('evenodd')
    strokeCased(context, colour, 2)
  }
}

export function drawLine(
  context: CanvasRenderingContext2D,
  view: Viewport,
  spots: readonly Spot[],
  colour: string,
  dash?: number[],
): void {
  context.beginPath()
  trace(context, view, spots)
  strokeCased(context, colour, 1.75, dash)
}

/** Logged tracks thin and dashed, and corrected ones solid. A UE that stood still gets a line from one to the other. */
export function drawTracks(context: CanvasRenderingContext2D, view: Viewport, tracks: readonly CorrectedTrack[]): void {
  const stroke = (
    colour: string,
    widthPx: number,
    dash: number[],
    lineOf: (track: CorrectedTrack) => number[],
  ): void => {
    context.beginPath()
    for (const track of tracks) trace(context, view, spotsOf(lineOf(track)))
    Object.assign(context, { strokeStyle: colour, lineWidth: widthPx, lineJoin: 'round' })
    context.setLineDash(dash)
    context.stroke()
  }
  stroke(`${INK.light}80`, 0.75, [2, 3], ({ logged }) => logged)
  stroke(INK.flight, 1, [], ({ end, corrected }) => (end === 'tx' ? corrected : []))
  stroke(INK.track, 1.25, [], ({ end, logged, corrected }) =>
    end === 'tx' ? [] : logged.length > 2 ? corrected : [...logged, ...corrected],
  )
}

/** Past this many, dots are plain squares, which draw ten times as fast. */
const MOST_ROUND_DOTS = 4000

export function drawDots(
  context: CanvasRenderingContext2D,
  view: Viewport,
  spots: readonly Spot[],
  colourOf: (index: number) => string,
): void {
  const visible = spots
    .map((spot, index) => ({ ...toPixel(view, spot), index }))
    .filter(({ x, y }) => x > -5 && y > -5 && x < view.width + 5 && y < view.height + 5)
  Object.assign(context, { strokeStyle: `${INK.dark}b0`, lineWidth: 0.8 })
  for (const { x, y, index } of visible) {
    context.fillStyle = colourOf(index)
    if (visible.length > MOST_ROUND_DOTS) context.fillRect(x - 1.75, y - 1.75, 3.5, 3.5)
    else {
      context.beginPath()
      context.arc(x, y, visible.length > 1500 ? 2.5 : 3.5, 0, 2 * Math.PI)
      context.fill()
      context.stroke()
    }
  }
}

/** The UAV's positions or the masts: triangles, or specks along a continuous flight. */
export function drawSurveyedSites(
  context: CanvasRenderingContext2D,
  view: Viewport,
  high: readonly Spot[],
  size = high.length > 200 ? 2 : 5.5,
): void {
  Object.assign(context, { fillStyle: themeToken('text'), strokeStyle: themeToken('surface'), lineWidth: size / 4 })
  for (const spot of high) {
    const { x, y } = toPixel(view, spot)
    context.beginPath()
    context.moveTo(x, y - size)
    context.lineTo(x + size, y + 0.75 * size)
    context.lineTo(x - size, y + 0.75 * size)
    context.closePath()
    context.fill()
    context.stroke()
  }
}
