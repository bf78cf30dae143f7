import { sharedArray } from '../common/arrays'
import { cellCount, forCellsIn } from './grid'
import type { Bounds, GroundGrid } from './types'

/** What lies in each cell of a grid: a cell's entries run from `start[cell]` to the next cell's start. */
export interface CellLists {
  start: Int32Array
  entries: Int32Array
}

/** Lists what `visit` adds, in the order that it does. Each list is filled up with −1 to a multiple of `run`. */
export function listByCell(
  grid: GroundGrid,
  visit: (add: (cell: number, entry: number) => void) => void,
  run = 1,
): CellLists {
  const cells = cellCount(grid)
  const start = sharedArray(Int32Array, cells + 1)
  const pairs: number[] = []
  visit((cell, entry) => {
    pairs.push(cell, entry)
    start[cell + 1]++
  })
  for (let cell = 0; cell < cells; cell++) start[cell + 1] = start[cell] + run * Math.ceil(start[cell + 1] / run)
  const entries = sharedArray(Int32Array, start[cells]).fill(-1)
  const next = start.slice()
  for (let at = 0; at < pairs.length; at += 2) entries[next[pairs[at]]++] = pairs[at + 1]
  return { start, entries }
}

/** Lists each rectangle's number, in `order` if one is given, under the cells that it touches. */
export const listBoxes = (grid: GroundGrid, boxes: readonly Bounds[], order?: Int32Array): CellLists =>
  listByCell(grid, (add) => {
    for (const box of order ?? boxes.keys()) forCellsIn(grid, boxes[box], (cell) => add(cell, box))
  })
