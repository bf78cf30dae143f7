import {
  interpolateCividis,
  interpolateMagma,
  interpolateRdBu,
  interpolateRdYlGn,
  interpolateViridis,
  schemeTableau10,
} from 'd3-scale-chromatic'
import { clamp, quantileOfSorted } from '../../common/math'
import { type ColourScale, type PaletteName } from '../../plan/maps/scale'
import type { GroundGrid } from '../../world/types'

export type Rgb = readonly [number, number, number]

/** d3 answers with `#rrggbb` or `rgb(r, g, b)`. */
function parseColour(css: string): Rgb {
  const hex = css.startsWith('#')
  const [r, g, b] = (css.match(hex ? /\w\w/g : /\d+/g) ?? []).map((part) => parseInt(part, hex ? 16 : 10))
  return [r, g, b]
}

const ramp = (interpolate: (share: number) => string): Rgb[] =>
  Array.from({ length: 256 }, (_, step) => parseColour(interpolate(step / 255)))

/** Toward white for a positive share, and toward black for a negative one. */
function tinted(colour: Rgb, share: number): Rgb {
  const [r, g, b] = colour.map((part) => Math.round(part + share * (share > 0 ? 255 - part : part)))
  return [r, g, b]
}

const COLOURS: Record<PaletteName, Rgb[]> = {
  viridis: ramp(interpolateViridis),
  magma: ramp(interpolateMagma),
  cividis: ramp(interpolateCividis),
  'red-green': ramp((share) => interpolateRdYlGn(0.05 + 0.9 * share)),
  diverging: ramp((share) => interpolateRdBu(1 - share)),
  categories: [0, 0.5, -0.4, 0.25, -0.2, 0.7, -0.6].flatMap((tint) =>
    schemeTableau10.map((css) => tinted(parseColour(css), tint)),
  ),
}

/** Counted in steps. The slack keeps a value that is on an edge, such as 0.3 in steps of 0.1, in the class above it. */
const classOf = (value: number, step: number): number => Math.floor(value / step + 1e-6)
const topClassOf = (max: number, step: number): number => -classOf(-max, step) - 1

/** Where a stepped scale changes colour. A value on an edge has the colour above it. None for a smooth scale. */
export function edgesOf({ palette, min, max, step }: ColourScale): number[] {
  if (!step || palette === 'categories') return []
  const first = classOf(min, step)
  return Array.from({ length: topClassOf(max, step) - first }, (_, index) => (first + 1 + index) * step)
}

/** Values past the range take the colour of its end; categories repeat after 70. */
export function colourOf({ palette, min, max, step }: ColourScale, value: number): Rgb {
  const colours = COLOURS[palette]
  if (palette === 'categories') return colours[Math.abs(Math.round(value - min)) % colours.length]
  const low = step ? classOf(min, step) : min
  const high = step ? topClassOf(max, step) : max
  const share = (clamp(step ? classOf(value, step) : value, low, high) - low) / (high - low)
  return colours[Math.round((share || 0) * (colours.length - 1))]
}

export const cssColour = ([r, g, b]: Rgb): string => `rgb(${r},${g},${b})`

/** White on a colour where that has WCAG 2's contrast of 4.5, and otherwise black, which then has it. */
export function inkOn(css: string): string {
  const [r, g, b] = parseColour(css).map((part) => ((part / 255 + 0.055) / 1.055) ** 2.4)
  return 0.2126 * r + 0.7152 * g + 0.0722 * b > 1.05 / 4.5 - 0.05 ? '#000000' : '#ffffff'
}

/** The colours at even steps from the low end of a scale to the high, for legends and charts. */
export const scaleStops = (scale: ColourScale, count: number): string[] =>
  Array.from({ length: count }, (_, stop) =>
    cssColour(colourOf(scale, scale.min + ((scale.max - scale.min) * stop) / (count - 1 || 1))),
  )

/** RGBA pixels, the northern row first. NaN is transparent; pixels that are 1 in `unknown` get grey stripes. */
export function paint(
  { columns, rows }: Pick<GroundGrid, 'columns' | 'rows'>,
  values: Float32Array,
  scale: ColourScale,
  unknown?: Float32Array,
): Uint8ClampedArray<ArrayBuffer> {
  const pixels = new Uint8ClampedArray(4 * columns * rows)
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const cell = row * columns + column
      if (Number.isNaN(values[cell])) continue
      const colour = colourOf(scale, values[cell])
      const grey = unknown?.[cell] ? ((row + column) % 4 === 0 ? 0.9 : 0.45) : 0
      const at = 4 * ((rows - 1 - row) * columns + column)
      for (let k = 0; k < 3; k++) pixels[at + k] = colour[k] + grey * (176 - colour[k])
      pixels[at + 3] = 255
    }
  }
  return pixels
}

/** The scale with its range set to round numbers about the middle 98 % of the values. */
export function fitScale(scale: ColourScale, values: Float32Array): ColourScale {
  const sorted = values.filter(Number.isFinite).sort()
  if (sorted.length === 0 || scale.palette === 'categories') return scale
  const [low, high] = [quantileOfSorted(sorted, 0.01), quantileOfSorted(sorted, 0.99)]
  const step = high - low > 15 ? 5 : high - low > 1.5 ? 1 : 0.125
  const min = Math.floor(low / step) * step
  return { ...scale, min, max: Math.max(min + step, Math.ceil(high / step) * step) }
}
