import { shortCredits, type Credit } from '../../../core/world/credit'
import { themeToken } from '../../ui'
import type { ColourKey } from './colour-key'
import type { ECharts } from './echarts'

const PIXEL_RATIO = 2
const MARGIN = 14
const TITLE_HEIGHT = 30
const KEY_HEIGHT = 48
const CREDITS_HEIGHT = 18

/** What the page shows around a chart. */
export interface Surround {
  title: string
  keys: ColourKey[]
  credits: Credit[]
}

function drawKey(pen: CanvasRenderingContext2D, key: ColourKey, left: number, top: number, width: number): void {
  const { caption, stops, low, high } = key
  stops.forEach((colour, step) => {
    pen.fillStyle = colour
    pen.fillRect(left + (step * width) / stops.length, top + 22, width / stops.length + 0.5, 9)
  })
  pen.fillStyle = themeToken('text')
  pen.font = `11px ${themeToken('font')}`
  pen.textAlign = 'left'
  pen.fillText(caption, left, top + 6, width)
  pen.fillText(low, left, top + 35)
  pen.textAlign = 'right'
  pen.fillText(high, left + width, top + 35)
}

/** The chart with what the page shows around it, so that the picture stands alone. */
function compose(chart: ECharts, { title, keys, credits }: Surround): HTMLCanvasElement {
  const [width, height] = [chart.getWidth(), chart.getHeight()]
  const creditsTop = TITLE_HEIGHT + height + (keys.length > 0 ? KEY_HEIGHT : 0)
  const canvas = document.createElement('canvas')
  canvas.width = PIXEL_RATIO * (width + 2 * MARGIN)
  canvas.height = PIXEL_RATIO * (creditsTop + 2 * MARGIN + (credits.length > 0 ? CREDITS_HEIGHT : 0))
  const pen = canvas.getContext('2d') as CanvasRenderingContext2D
  pen.fillStyle = themeToken('surface')
  pen.fillRect(0, 0, canvas.width, canvas.height)
  pen.scale(PIXEL_RATIO, PIXEL_RATIO)
  pen.translate(MARGIN, MARGIN)
  pen.fillStyle = themeToken('text')
  pen.font = `600 14px ${themeToken('font')}`
  pen.textBaseline = 'top'
  pen.fillText(title, 0, 0, width)
  // Asked for more pixels than the screen has, ECharts repaints its 2D layers and leaves out the WebGL one.
  const webGl = chart.getDom().querySelector<HTMLCanvasElement>('canvas:not([data-zr-dom-id])')
  if (webGl) {
    pen.fillStyle = themeToken('map-grid')
    pen.fillRect(0, TITLE_HEIGHT, width, height)
    pen.drawImage(webGl, 0, TITLE_HEIGHT, width, height)
  }
  pen.drawImage(chart.renderToCanvas({ pixelRatio: PIXEL_RATIO }), 0, TITLE_HEIGHT, width, height)
  const pitch = Math.min(220, width / keys.length)
  keys.forEach((key, i) => drawKey(pen, key, i * pitch, TITLE_HEIGHT + height, pitch - 20))
  Object.assign(pen, { fillStyle: themeToken('text-muted'), font: `10.5px ${themeToken('font')}`, textAlign: 'left' })
  pen.fillText(shortCredits(credits), 0, creditsTop + 8, width)
  return canvas
}

/** The chart as a PNG file, at twice its size on screen. */
export async function pictureOf(chart: ECharts, surround: Surround): Promise<Uint8Array<ArrayBuffer>> {
  const blob = await new Promise<Blob | null>((resolve) => compose(chart, surround).toBlob(resolve))
  if (!blob) throw new Error('The picture is too large to save. Make the window smaller and try again.')
  return new Uint8Array(await blob.arrayBuffer())
}
