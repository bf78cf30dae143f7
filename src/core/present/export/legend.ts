import { encode } from 'fast-png'
import font from 'js-pixel-fonts/data/seven-plus.json'
import { clamp } from '../../common/math'
import { roundStep } from '../diagnostics/bins'
import { captionOf } from '../../plan/maps/layers'
import { rounded } from './csv'
import { colourOf, edgesOf, paint, type Rgb } from './palette'
import { type ColourScale } from '../../plan/maps/scale'
import type { Raster } from './raster'

const GLYPHS: Record<string, { offset: number; pixels: number[][] }> = font.glyphs
const ZOOM = 2
const MARGIN = 12
const WIDTH = 400
const MOST_LABELS = 7
const LINE_HEIGHT = 28
const INK: Rgb = [24, 24, 27]

const glyphsOf = (text: string): (typeof GLYPHS)[string][] =>
  Array.from(text, (letter) => GLYPHS[letter] ?? GLYPHS['?'])
const advanceOf = (glyph: (typeof GLYPHS)[string]): number => ZOOM * (glyph.pixels[0].length + 1)
const widthOf = (text: string): number => glyphsOf(text).reduce((width, glyph) => width + advanceOf(glyph), -ZOOM)

/** Breaks a text between words to the sheet's width. The font has ASCII alone. */
function linesOf(text: string): string[] {
  const [first, ...words] = text.replaceAll('©', '(c)').split(' ')
  const lines = [first]
  for (const word of words) {
    const longer = `${lines[lines.length - 1]} ${word}`
    if (widthOf(longer) <= WIDTH - 2 * MARGIN) lines[lines.length - 1] = longer
    else lines.push(word)
  }
  return lines
}

/** A white picture to draw on. The core has no canvas, and a picture format needs pixels. */
class Sheet {
  readonly data: Uint8Array

  constructor(readonly height: number) {
    this.data = new Uint8Array(3 * WIDTH * height).fill(255)
  }

  fill(colour: ArrayLike<number>, left: number, top: number, [width, height]: [number, number]): void {
    for (let y = top; y < top + height; y++) {
      for (let x = left; x < Math.min(WIDTH, left + width); x++) this.data.set(colour, 3 * (y * WIDTH + x))
    }
  }

  write(text: string, left: number, top: number): void {
    for (const glyph of glyphsOf(text)) {
      glyph.pixels.forEach((row, y) =>
        row.forEach((on, x) => on && this.fill(INK, left + ZOOM * x, top + ZOOM * (y + glyph.offset), [ZOOM, ZOOM])),
      )
      left += advanceOf(glyph)
    }
  }
}

/** The values to label, each with how far along the colour bar it stands. */
export function legendTicks(scale: ColourScale): { label: string; at: number }[] {
  const { palette, min, max } = scale
  const tickAt = (value: number): { label: string; at: number } => ({
    label: String(rounded(value, 4)),
    at: (value - min) / (max - min),
  })
  const edges = edgesOf(scale)
  if (edges.length > 0)
    return edges.filter((_, index) => index % Math.ceil(edges.length / MOST_LABELS) === 0).map(tickAt)
  if (palette !== 'categories') {
    const step = roundStep((max - min) / 5)
    const first = Math.ceil(min / step - 1e-9)
    const values = Array.from({ length: Math.floor(max / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step)
    return values.map(tickAt)
  }
  const count = max - min + 1
  const step = Math.ceil(count / 10)
  return Array.from({ length: Math.ceil(count / step) }, (_, i) => ({
    label: String(min + i * step),
    at: (i * step + 0.5) / count,
  }))
}

/** The colour `at` 0 … 1 along the bar. */
const legendColour = (scale: ColourScale, at: number): Rgb =>
  scale.palette === 'categories'
    ? colourOf(scale, scale.min + Math.floor(at * (scale.max - scale.min + 1)))
    : colourOf(scale, scale.min + at * (scale.max - scale.min))

/** A PNG with the quantity, its unit, the colour bar and the look of unknown ground. */
export function writeLegend({ bands, scale, unknown, notes }: Raster): Uint8Array {
  const height = unknown ? 124 : 94
  const remarks = [notes.uncalibrated ? 'Uncalibrated draft' : [], notes.credits?.split('; ') ?? []]
    .flat()
    .flatMap(linesOf)
  const sheet = new Sheet(height + LINE_HEIGHT * remarks.length)
  remarks.forEach((line, index) => sheet.write(line, MARGIN, height + LINE_HEIGHT * index))
  const barWidth = WIDTH - 2 * MARGIN
  sheet.write(captionOf(bands[0].quantity), MARGIN, MARGIN)
  for (let x = 0; x < barWidth; x++) sheet.fill(legendColour(scale, x / barWidth), MARGIN + x, 38, [1, 20])
  for (const { label, at } of legendTicks(scale)) {
    const x = MARGIN + Math.round(at * (barWidth - 2))
    sheet.fill(INK, x, 58, [2, 5])
    sheet.write(label, Math.round(clamp(x - widthOf(label) / 2, MARGIN, WIDTH - MARGIN - widthOf(label))), 68)
  }
  if (unknown) {
    const swatch = { columns: 12, rows: 8 }
    const size = swatch.columns * swatch.rows
    const pixels = paint(
      swatch,
      new Float32Array(size).fill((scale.min + scale.max) / 2),
      scale,
      new Float32Array(size).fill(1),
    )
    for (let i = 0; i < size; i++) {
      const [x, y] = [i % swatch.columns, Math.floor(i / swatch.columns)]
      sheet.fill(pixels.subarray(4 * i, 4 * i + 3), MARGIN + ZOOM * x, 96 + ZOOM * y, [ZOOM, ZOOM])
    }
    sheet.write(notes.uncalibrated ? 'Beyond the given ground' : 'Unknown: nothing measured here', MARGIN + 34, 97)
  }
  return encode({ width: WIDTH, height: sheet.height, data: sheet.data, channels: 3 })
}
