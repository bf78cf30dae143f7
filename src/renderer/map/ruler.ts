import LineString from 'ol/geom/LineString'
import MultiPoint from 'ol/geom/MultiPoint'
import Point from 'ol/geom/Point'
import { Fill, Style, Text } from 'ol/style'
import { formatLength, formatQuantity, themeToken } from '../ui'
import { bearingText } from './coordinates'
import { coordinateOf, INK, stylesOf, type LineLook, type SymbolLook } from './shapes'
import type { Spot } from './viewport'

export const RULER_LOOK: LineLook = { colour: INK.tool, widthPx: 2 }
export const CORNER_LOOK: SymbolLook = { colour: INK.tool, symbol: 'dot', radiusPx: 4, rim: INK.dark }

const lengthText = (lengthM: number): string => (lengthM < 100 ? formatQuantity(lengthM, 'm') : formatLength(lengthM))

/** The level distance from the first point to each of the others. */
function runningM(points: readonly Spot[]): number[] {
  let sumM = 0
  return points.slice(1).map(({ x, y }, i) => (sumM += Math.hypot(x - points[i].x, y - points[i].y)))
}

/** The whole length, and the bearing of the last leg from true north. */
export function measuredText(points: readonly Spot[]): string {
  const [from, to] = points.slice(-2)
  const length = lengthText(runningM(points).at(-1) ?? 0)
  return `${length}, ${points.length > 2 ? 'last ' : ''}bearing ${bearingText(from, to)}`
}

/** The line, with the distance so far written at each of its points. */
export function rulerStyles(points: readonly Spot[]): Style[] {
  const coordinates = points.map(coordinateOf)
  const [line, [dots]] = [stylesOf(RULER_LOOK), stylesOf(CORNER_LOOK)]
  for (const style of line) style.setGeometry(new LineString(coordinates))
  dots.setGeometry(new MultiPoint(coordinates))
  const label = {
    font: `600 11px ${themeToken('font')}`,
    fill: new Fill({ color: INK.light }),
    backgroundFill: new Fill({ color: INK.dark }),
    padding: [3, 4, 1, 5],
    offsetY: -17,
  }
  const labels = runningM(points).map(
    (sumM, i) =>
      new Style({ geometry: new Point(coordinates[i + 1]), text: new Text({ ...label, text: lengthText(sumM) }) }),
  )
  return [...line, dots, ...labels]
}
