import type { Affine } from '../raster/affine'

/** Pixels from `left` and `top`, up to but without `right` and `bottom`. */
export interface PixelWindow {
  left: number
  top: number
  right: number
  bottom: number
}

/** A grid of heights as its file holds it. */
export interface DemLevel {
  columns: number
  rows: number
  affine: Affine
  /** How many pixels must be decoded to give a window. */
  cost(window: PixelWindow): number
  /** The window in metres, from its top down, some whole rows at a time. No data is NaN. */
  read(window: PixelWindow): AsyncIterable<Float32Array>
}

/** One terrain file, of which only the header has been read. */
export interface Dem {
  name: string
  /** An EPSG code, a PROJ string or WKT. Null if the file names none. */
  crs: string | null
  /** The full grid, then any overviews. */
  levels: DemLevel[]
  warnings: string[]
}

/** Rows are read about this many pixels at a time. */
export const BAND_PIXELS = 4_000_000

/** Beyond the Dead Sea's shore and Everest, a value is the sea floor or a no-data mark that the file didn't declare. */
export const groundOrNaN = (heightM: number): number => (heightM > -500 && heightM < 9000 ? heightM : NaN)

export const pixelCount = ({ left, top, right, bottom }: PixelWindow): number => (right - left) * (bottom - top)
