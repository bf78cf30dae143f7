import { rounded } from '../export/csv'
import { legendTicks } from '../export/legend'
import { paint, scaleStops } from '../export/palette'
import { type ColourScale } from '../../plan/maps/scale'
import { encodePng } from '../export/picture'
import type { Bounds, GroundGrid } from '../../world/types'
import { boundsOfGrid, longerSideM, type Spot } from '../../plan/maps/extent'
import { captionOf, type Quantity } from '../../plan/maps/layers'
import { captioned, figure, markup, type Markup } from './html'
import { COLOURS } from './style'

/** In the page's units, for half its width and for all of it. */
const SIZES = { half: { fullWidth: 380, mostHeight: 225 }, wide: { fullWidth: 790, mostHeight: 430 } }

/** Where a spot is drawn. */
export type ToPage = (spot: Spot) => [x: number, y: number]

export interface MapFigure {
  /** The ground shown, the same for all of a report's maps. */
  view: Bounds
  grid: GroundGrid
  values: Float32Array
  quantity: Quantity
  scale: ColourScale
  unknown?: Float32Array
  sites: readonly Spot[]
  /** Makes it a wide figure with these marks on it, and with this title and caption. */
  plan?: { draw(toPage: ToPage): Markup; title: string; caption: string }
}

const base64 = (bytes: Uint8Array): string => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))

function colourBar(scale: ColourScale, top: number): Markup {
  const width = 250
  const stops = scaleStops(scale, 50)
  const step = width / stops.length
  const anchorOf = (at: number): string => (at < 0.04 ? 'start' : at > 0.96 ? 'end' : 'middle')
  return markup`${stops.map((fill, i) => markup`<rect x="${i * step}" y="${top}" width="${step + 0.5}" height="9" fill="${fill}"/>`)}
${legendTicks(scale).map(({ label, at }) => markup`<text x="${at * width}" y="${top + 22}" text-anchor="${anchorOf(at)}">${label.replace('-', '−')}</text>`)}`
}

/** A round length of at most 80 units on the page, and a north arrow. */
function scaleBar(unitsPerM: number, top: number, fullWidth: number): Markup {
  const decadeM = 10 ** Math.floor(Math.log10(80 / unitsPerM))
  const lengthM = decadeM * ([5, 2].find((step) => step * decadeM * unitsPerM <= 80) ?? 1)
  const [right, length] = [fullWidth - 28, rounded(lengthM * unitsPerM, 1)]
  const label = lengthM >= 1000 ? `${lengthM / 1000} km` : `${figure(lengthM, lengthM < 1 ? 1 : 0)} m`
  return markup`<path d="M${right} ${top + 3}v5h${-length}v-5" fill="none" stroke="${COLOURS.text}"/>
<text x="${right - length / 2}" y="${top + 22}" text-anchor="middle">${label}</text>
<path d="M${fullWidth - 7} ${top - 2}l5 12l-5 -3l-5 3z" fill="${COLOURS.text}"/>
<text x="${fullWidth - 7}" y="${top + 22}" text-anchor="middle">N</text>`
}

/** A raster in true proportions, north up, with its colour bar, scale and sites. */
export function mapFigure({ view, grid, values, quantity, scale, unknown, sites, plan }: MapFigure): Markup {
  const { fullWidth, mostHeight } = SIZES[plan ? 'wide' : 'half']
  const [widthM, heightM] = [view.maxX - view.minX, view.maxY - view.minY]
  const unitsPerM = Math.min(fullWidth / widthM, mostHeight / heightM)
  const [width, height] = [widthM * unitsPerM, heightM * unitsPerM]
  const png = base64(encodePng(grid, paint(grid, values, scale, unknown)))
  const { minX, maxY } = boundsOfGrid(grid)
  const radiusM = 4.5 / unitsPerM
  const markers = sites.map(
    ({ x, y }) =>
      markup`<circle cx="${x - view.minX}" cy="${view.maxY - y}" r="${radiusM}" fill="#fff" stroke="#000" stroke-width="${radiusM / 3}"/>`,
  )
  const toPage: ToPage = ({ x, y }) => [
    rounded((x - view.minX) * unitsPerM, 1),
    rounded((view.maxY - y) * unitsPerM, 1),
  ]
  const marks = plan
    ? markup`<svg x="${(fullWidth - width) / 2}" width="${width}" height="${height}">${plan.draw(toPage)}</svg>
<text x="262" y="${height + 19}">${captionOf(quantity)}</text>`
    : null
  const picture = markup`<svg viewBox="0 0 ${fullWidth} ${height + 38}" role="img" aria-label="Map of ${quantity.label}" font-size="11" fill="${COLOURS.muted}">
<svg x="${(fullWidth - width) / 2}" width="${width}" height="${height}" viewBox="0 0 ${widthM} ${heightM}">
<rect width="${longerSideM(view)}" height="${longerSideM(view)}" fill="${COLOURS.grid}"/>
<image x="${minX - view.minX}" y="${view.maxY - maxY}" width="${grid.columns * grid.cellM}" height="${grid.rows * grid.cellM}" href="data:image/png;base64,${png}"/>
${markers}</svg>${marks}${colourBar(scale, height + 10)}${scaleBar(unitsPerM, height + 10, fullWidth)}</svg>`
  return captioned(picture, plan?.title ?? captionOf(quantity), plan?.caption ?? quantity.help)
}
