import { clamp } from '../../common/math'
import { boundsOfPoints } from '../grid'
import { applyAffine, invertAffine } from '../raster/affine'
import type { Bounds } from '../types'
import type { DemLevel, PixelWindow } from './dem'
import { outlineOf, type LocatedDem } from './locate'

/** The part of a file that is to be read. */
export interface PatchPlan {
  dem: LocatedDem
  level: DemLevel
  window: PixelWindow
  /** Where the file is much finer than the grid, squares of this many pixels a side are averaged. */
  step: number
}

/** Heights in memory, and where a frame's point falls among them, in pixels from their outer corner. */
export interface Patch {
  columns: number
  rows: number
  heightM: Float32Array
  pixelAt(x: number, y: number): [number, number]
}

/** Null if the file doesn't reach `bounds`. It takes the coarsest overview that is as fine as `cellM`. */
export function planPatch(dem: LocatedDem, bounds: Bounds, cellM: number): PatchPlan | null {
  const pixelMOf = ({ columns }: DemLevel): number => (dem.pixelM * dem.levels[0].columns) / columns
  const level = dem.levels.filter((each) => pixelMOf(each) <= cellM).at(-1) ?? dem.levels[0]
  const step = Math.max(1, Math.floor(cellM / pixelMOf(level)))
  const toPixel = invertAffine(level.affine)
  const { minX, minY, maxX, maxY } = boundsOfPoints(
    outlineOf(bounds).map((point) => applyAffine(toPixel, ...dem.fromFrame(...point))),
  )
  const window = {
    left: clamp(Math.floor(minX) - 2 * step, 0, level.columns),
    top: clamp(Math.floor(minY) - 2 * step, 0, level.rows),
    right: clamp(Math.ceil(maxX) + 2 * step, 0, level.columns),
    bottom: clamp(Math.ceil(maxY) + 2 * step, 0, level.rows),
  }
  return window.left < window.right && window.top < window.bottom ? { dem, level, window, step } : null
}

export async function readPatch(
  { dem, level, window, step }: PatchPlan,
  progress: (share: number) => void,
): Promise<Patch> {
  const [width, height] = [window.right - window.left, window.bottom - window.top]
  const [columns, rows] = [Math.ceil(width / step), Math.ceil(height / step)]
  const heightM = new Float32Array(columns * rows)
  const [sums, counts] = [new Float64Array(columns), new Int32Array(columns)]
  // The squares are stretched to fill the window evenly, so that the last is no sliver.
  const columnOf = Int32Array.from({ length: width }, (_, i) => ((i + 0.5) * columns) / width)
  const rowOf = (line: number): number => Math.floor(((line + 0.5) * rows) / height)
  let line = 0
  for await (const band of level.read(window)) {
    for (let start = 0; start < band.length; start += width, line++) {
      for (let i = 0; i < width; i++) {
        if (Number.isNaN(band[start + i])) continue
        sums[columnOf[i]] += band[start + i]
        counts[columnOf[i]]++
      }
      const row = rowOf(line)
      if (rowOf(line + 1) === row) continue
      for (let column = 0; column < columns; column++) heightM[row * columns + column] = sums[column] / counts[column]
      sums.fill(0)
      counts.fill(0)
    }
    progress(line / height)
  }
  const toPixel = invertAffine(level.affine)
  function pixelAt(x: number, y: number): [number, number] {
    const [column, row] = applyAffine(toPixel, ...dem.fromFrame(x, y))
    return [((column - window.left) * columns) / width, ((row - window.top) * rows) / height]
  }
  return { columns, rows, heightM, pixelAt }
}
