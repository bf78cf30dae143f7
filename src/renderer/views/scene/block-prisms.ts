import type { SlicePlane } from '../../../core/present/diagnostics/slice'
import type { GroundGrid } from '../../../core/world/types'
import { cellsAround, type Block } from './blocks'
import { outlinesOf } from './outlines'
import type { Prism } from './solids'

/** A cut face stands this share of a cell, or of its height, short of a slice, or the two would flicker through each other. */
const GAP = 0.04

/**
 * A prism for each block, from the scene's floor: on terrain, the ground hides what is below it. `blocks` come lowest
 * first. Whatever would hide a slice, above it or to its south or east, is cut away.
 */
export function blockPrisms(grid: GroundGrid, blocks: Block[], cut: SlicePlane | null): (Prism & { block: Block })[] {
  const { minX, minY, cellM, columns, rows } = grid
  const eastmost = cut?.axis === 'x' ? (cut.atM - minX) / cellM - GAP : columns
  const southmost = cut?.axis === 'y' ? (cut.atM - minY) / cellM + GAP : 0
  const isKept = (cell: number): boolean => cell % columns < eastmost && Math.floor(cell / columns) + 1 > southmost
  const placed = (value: number, i: number): number =>
    i % 2 ? minY + Math.max(value, southmost) * cellM : minX + Math.min(value, eastmost) * cellM
  const ranks = new Int32Array(columns * rows).fill(-1)
  blocks.forEach(({ cells }, rank) => cells.forEach((cell) => (ranks[cell] = rank)))

  return blocks.flatMap((block, rank) => {
    // A roof runs on under its taller neighbours, so that straightened walls leave no crack between them.
    const under = block.cells.flatMap((cell) => cellsAround(grid, cell).filter((other) => ranks[other] > rank))
    const cutM = cut?.axis === 'z' ? Math.max(0, block.heightM - (1 - GAP) * cut.atM) : 0
    return outlinesOf(new Set([...block.cells, ...under].filter(isKept)), columns).map((rings) => ({
      ...{ block, footZ: 0, roofZ: block.roofZ - cutM },
      rings: rings.map((ring) => ring.map(placed)),
    }))
  })
}
