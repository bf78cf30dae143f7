import { cornersOf } from '../../core/plan/maps/extent'
import { wrapDeg } from '../../core/world/frame-plane'
import type { Frame } from '../../core/world/types'
import { formatNumber } from '../ui/format'
import { transformOf } from './coordinates'
import { boundsInView, roundLengthM, toPixel, type Spot, type Viewport } from './viewport'

/** A line along which one of the survey's own coordinates is round. */
export interface GridLine {
  label: string
  /** In pixels, from beyond one edge of the view to beyond the other. */
  path: Spot[]
  /** The edge that it is labelled on, and how many pixels along it. Null if it leaves by the other two. */
  tick: { edge: 'top' | 'left'; atPx: number } | null
}

const MOST_SPACING_PX = 215
/** Parallels curve on the plane. */
const PIECES = 8

function labelOf({ kind }: Frame, axis: number, value: number, step: number): string {
  const digits = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9))
  if (kind === 'local') return `${formatNumber(value, digits)} m`
  if (kind === 'projected') return `${formatNumber(value, digits)} ${'EN'[axis]}`
  const valueDeg = wrapDeg(value)
  return `${formatNumber(Math.abs(valueDeg), digits)}° ${['NS', 'EW'][axis][Number(valueDeg < 0)]}`
}

function tickOf(path: Spot[], { width, height }: Viewport): GridLine['tick'] {
  const [first, last] = [path[0], path[PIECES]]
  const isUpright = Math.abs(last.y - first.y) * width > Math.abs(last.x - first.x) * height
  const [across, along] = isUpright ? (['y', 'x'] as const) : (['x', 'y'] as const)
  const piece = path.findIndex((from, i) => i < PIECES && from[across] * path[i + 1][across] <= 0)
  if (piece < 0) return null
  const [from, to] = [path[piece], path[piece + 1]]
  const atPx = from[along] + ((to[along] - from[along]) * from[across]) / (from[across] - to[across])
  return atPx >= 0 && atPx <= (isUpright ? width : height) ? { edge: isUpright ? 'top' : 'left', atPx } : null
}

/**
 * The grid of the survey's own coordinates over a view: degrees, a projection's eastings and northings, or local metres.
 * OpenLayers' graticule has only the first.
 */
export function gridLines(frame: Frame, view: Viewport): GridLine[] {
  const { toOwn, fromOwn } = transformOf(frame)
  const middle = toOwn(view.x, view.y)
  // Longitudes are counted on from the middle's, so that they don't jump at the antimeridian.
  const ownAt = ({ x, y }: Spot): number[] =>
    toOwn(x, y).map((value, axis) =>
      frame.kind === 'geographic' ? middle[axis] + wrapDeg(value - middle[axis]) : value,
    )
  const corners = cornersOf(boundsInView(view)).map(ownAt)
  const [east, north] = [
    ownAt({ x: view.x + view.metresPerPx, y: view.y }),
    ownAt({ x: view.x, y: view.y + view.metresPerPx }),
  ]
  const ranges = [0, 1].map((axis) => {
    const values = corners.map((corner) => corner[axis])
    const step = roundLengthM(MOST_SPACING_PX * Math.hypot(east[axis] - middle[axis], north[axis] - middle[axis]))
    return { low: Math.min(...values) - step, high: Math.max(...values) + step, step }
  })
  // Off the Earth, or over a pole.
  if (ranges.some(({ low, high, step }) => !((high - low) / step < 200))) return []

  return ranges.flatMap(({ low, high, step }, axis) => {
    const other = ranges[1 - axis]
    const first = Math.ceil(low / step)
    return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => {
      const value = (first + index) * step
      const path = Array.from({ length: PIECES + 1 }, (_, piece) => {
        const along = other.low + ((other.high - other.low) * piece) / PIECES
        return toPixel(view, axis === 0 ? fromOwn(value, along) : fromOwn(along, value))
      })
      return { label: labelOf(frame, axis, value, step), path, tick: tickOf(path, view) }
    })
  })
}
