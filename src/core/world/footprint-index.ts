import { sharedArray, sharedColumn } from '../common/arrays'
import { footprintBounds, isEastOf } from './buildings-shape'
import { type CellLists, listBoxes } from './cell-lists'
import { cellAt, gridOver, smallestCellM } from './grid'
import type { Building, GroundGrid } from './types'

/** Footprints as flat arrays, which threads share. Copying a city's objects to a thread takes longer than a coarse map. */
export interface FootprintIndex {
  grid: GroundGrid
  byCell: CellLists
  /** x and y of each corner. A ring ends with its first corner again, and then two NaNs. */
  corners: Float64Array
  /** Where each footprint's corners begin, and the last one's end. */
  firstCorner: Int32Array
  /** NaN where none is stated. */
  heightM: Float32Array
}

type Outline = Pick<Building, 'rings'> & Partial<Building>
export type Footprints = readonly Outline[] | FootprintIndex

const indexed = new WeakMap<readonly Outline[], FootprintIndex>()

function build(outlines: readonly Outline[]): FootprintIndex {
  const bounds = outlines.length > 0 ? footprintBounds(outlines) : { minX: 0, minY: 0, maxX: 1, maxY: 1 }
  const grid = gridOver(bounds, smallestCellM(bounds, Math.max(16, 4 * outlines.length)))
  const firstCorner = sharedArray(Int32Array, outlines.length + 1)
  outlines.forEach(
    ({ rings }, i) => (firstCorner[i + 1] = rings.reduce((at, ring) => at + ring.length + 4, firstCorner[i])),
  )
  const corners = sharedArray(Float64Array, firstCorner[outlines.length]).fill(NaN)
  let at = 0
  for (const ring of outlines.flatMap(({ rings }) => rings)) {
    for (let k = 0; k < ring.length + 2; k++) corners[at + k] = ring[k % ring.length]
    at += ring.length + 4
  }
  const boxes = outlines.map((outline) => footprintBounds([outline]))
  const heightM = sharedColumn(outlines.length, (i) => outlines[i].heightM ?? NaN)
  return { grid, byCell: listBoxes(grid, boxes), corners, firstCorner, heightM }
}

/** It is built once for each list. */
export function indexFootprints(footprints: Footprints): FootprintIndex {
  if ('byCell' in footprints) return footprints
  const index = indexed.get(footprints) ?? build(footprints)
  indexed.set(footprints, index)
  return index
}

/** Whether a ground point is in a footprint whose height `counts`, and outside its holes. */
export function isInFootprint(
  index: FootprintIndex,
  x: number,
  y: number,
  counts: (heightM: number) => boolean = () => true,
): boolean {
  const { grid, byCell, corners, firstCorner, heightM } = index
  const cell = cellAt(grid, x, y)
  for (let entry = byCell.start[cell]; entry < byCell.start[cell + 1]; entry++) {
    const footprint = byCell.entries[entry]
    let inside = false
    for (let i = firstCorner[footprint]; i + 2 < firstCorner[footprint + 1]; i += 2)
      if (isEastOf(corners[i], corners[i + 1], corners[i + 2], corners[i + 3], x, y)) inside = !inside
    if (inside && counts(heightM[footprint])) return true
  }
  return false
}
