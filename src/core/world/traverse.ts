import { clamp } from '../common/math'
import type { GroundGrid } from './types'

/** Reusable buffers and the walk that fills them, so that a hot loop allocates nothing. */
export interface Traversal {
  /** The cells crossed, in order. */
  readonly cells: Int32Array
  /** The segment is in `cells[i]` for t from `enter[i]` to `enter[i + 1]`; t runs from 0 to 1 along it. */
  readonly enter: Float64Array
  /** Walks the part of a segment that lies in the grid, and returns how many cells it crosses. */
  walk(x0: number, y0: number, x1: number, y1: number): number
}

/** The room that a traversal's arrays need. */
export const mostSteps = ({ columns, rows }: GroundGrid): number => columns + rows + 3

/** Exact traversal, after Amanatides and Woo (1987). A cell touched only at a corner is not crossed. */
export function createTraversal(
  grid: GroundGrid,
  cells: Int32Array = new Int32Array(mostSteps(grid)),
  enter: Float64Array = new Float64Array(mostSteps(grid)),
): Traversal {
  const { columns, rows, cellM, minX, minY } = grid

  function walk(x0: number, y0: number, x1: number, y1: number): number {
    const u = (x0 - minX) / cellM
    const v = (y0 - minY) / cellM
    const du = (x1 - x0) / cellM
    const dv = (y1 - y0) / cellM
    let t = 0
    let end = 1
    if (du !== 0) {
      t = Math.max(t, (du > 0 ? -u : columns - u) / du)
      end = Math.min(end, (du > 0 ? columns - u : -u) / du)
    } else if (u < 0 || u >= columns) return 0
    if (dv !== 0) {
      t = Math.max(t, (dv > 0 ? -v : rows - v) / dv)
      end = Math.min(end, (dv > 0 ? rows - v : -v) / dv)
    } else if (v < 0 || v >= rows) return 0
    if (!(t < end - 1e-12)) return 0

    let column = clamp(Math.floor(u + t * du), 0, columns - 1)
    let row = clamp(Math.floor(v + t * dv), 0, rows - 1)
    const perColumn = Math.abs(1 / du)
    const perRow = Math.abs(1 / dv)
    let nextColumn = du === 0 ? Infinity : (column + (du > 0 ? 1 : 0) - u) / du
    let nextRow = dv === 0 ? Infinity : (row + (dv > 0 ? 1 : 0) - v) / dv
    const stepColumn = du > 0 ? 1 : -1
    const stepRow = dv > 0 ? 1 : -1
    let count = 0
    while (column >= 0 && column < columns && row >= 0 && row < rows) {
      const leave = nextColumn < nextRow ? nextColumn : nextRow
      if (leave > t + 1e-12) {
        cells[count] = row * columns + column
        enter[count++] = t
        t = leave
      }
      if (leave >= end - 1e-12) break
      if (nextColumn < nextRow) {
        column += stepColumn
        nextColumn += perColumn
      } else {
        row += stepRow
        nextRow += perRow
      }
    }
    enter[count] = end
    return count
  }

  return { cells, enter, walk }
}
