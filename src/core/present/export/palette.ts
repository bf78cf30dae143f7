import {
  interpolateCividis,
  interpolateMagma,
  interpolateRdBu,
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
  diverging: ramp((share) => interpolateRdBu(1 - share)),
  categories: [0, 0.5, -0.4, 0.25, -0.2, 0.7, -0.6].flatMap((tint) =>
    schemeTableau10.map((css) => tinted(parseColour(css), tint)),
  ),
}

/** Values past the range take the colour of its end; categories repeat after 70. */
export function colourOf({ palette, min, max }: ColourScale, value: number): Rgb {
  const colours = COLOURS[palette]
  if (palette === 'categories') return colours[Math.abs(Math.round(value - min)) % colours.length]
  return colours[Math.round(clamp((value - min) / (max - min) || 0, 0, 1) * (colours.length - 1))]
}

export const cssColour = ([r, g, b]: Rgb): string => `rgb(${r},${g},${b})`

/** Black or white, whichever reads better on a colour: by WCAG 2's relative luminance. */
export function inkOn(css: string): string {
  const [r, g, b] = parseColour(css).map((part) => ((part / 255 + 0.055) / 1.055) ** 2.4)
  return 0.2126 * r + 0.7152 * g + 0.0722 * b > 0.179 ? '#000000' : '#ffffff'
}

/** Even steps from the low end of a palette to the high, for legends and charts. */
export const paletteStops = (palette: PaletteName, count = 16): string[] =>
  Array.from({ length: count }, (_, step) => cssColour(colourOf({ palette, min: 0, max: count - 1 }, step)))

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
