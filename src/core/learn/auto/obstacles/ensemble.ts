import { z } from 'zod'
import { allRows } from '../../../common/arrays'
import { float32Array, int32Array } from '../../../common/schema'
import { gridSchema } from '../../../world/terrain-schema'
import { footprintBounds } from '../../../world/buildings-shape'
import { type CellLists, listBoxes, listByCell } from '../../../world/cell-lists'
import { cellCount } from '../../../world/grid'
import type { GroundGrid } from '../../../world/types'
import { type Box, LANES, PACK_WIDTH, unpackBoxes, writePacked } from './box'
import { atOrigin } from './rays'

/** Cities drawn from the posterior. Positions are measured from the corner of `grid`. */
export const ensembleSchema = z.object({
  grid: gridSchema,
  /** Every sample's boxes, end to end: see `packBoxes`. */
  boxes: float32Array,
  boxCounts: int32Array,
  /** The outlines of known buildings. */
  outlines: z.array(z.array(z.array(z.number()))),
  /** Their heights, one sample after another. 0 where the measurements removed one. */
  outlineHeightsM: float32Array,
})

export type Ensemble = z.infer<typeof ensembleSchema>

const tallestFirst = (topsM: Float32Array): Int32Array => allRows(topsM.length).sort((a, b) => topsM[b] - topsM[a])

/** An ensemble laid out for queries. */
export interface IndexedEnsemble {
  /** The boxes that may touch each cell, as the packs of assembly/packs.ts. */
  packs: Float32Array
  firstPacks: Int32Array
  sampleOfBox: Int32Array
  outlinesByCell: CellLists
  /** The greatest height that each outline has in any sample. */
  outlineTopsM: Float32Array
}

function packByCell(boxes: Box[], grid: GroundGrid): Pick<IndexedEnsemble, 'packs' | 'firstPacks'> {
  const cells = new Int32Array(cellCount(grid))
  const order = tallestFirst(new Float32Array(boxes.length).map((_, box) => boxes[box].heightM))
  const { start, entries } = listByCell(
    grid,
    (add) => {
      for (const box of order) for (let i = boxes[box].listCells(grid, cells) - 1; i >= 0; i--) add(cells[i], box)
    },
    LANES,
  )
  const packs = new Float32Array((entries.length / LANES) * PACK_WIDTH)
  for (let place = 0; place < entries.length; place++) {
    if (entries[place] < 0) writePacked(packs, place)
    else writePacked(packs, place, boxes[entries[place]], entries[place])
  }
  return { packs, firstPacks: start.map((entry) => entry / LANES) }
}

const indexed = new WeakMap<Ensemble, IndexedEnsemble>()

/** It is built once for each ensemble. */
export function indexEnsemble(ensemble: Ensemble): IndexedEnsemble {
  const known = indexed.get(ensemble)
  if (known) return known
  const { grid, boxCounts, outlines, outlineHeightsM } = ensemble
  const outlineTopsM = new Float32Array(outlines.length)
  outlineHeightsM.forEach((heightM, i) => {
    outlineTopsM[i % outlines.length] = Math.max(outlineTopsM[i % outlines.length], heightM)
  })
  const made = {
    ...packByCell(unpackBoxes(ensemble.boxes), grid),
    sampleOfBox: Int32Array.from([...boxCounts].flatMap((count, sample) => Array<number>(count).fill(sample))),
    outlineTopsM,
    outlinesByCell: listBoxes(
      atOrigin(grid),
      outlines.map((rings) => footprintBounds([{ rings }])),
      tallestFirst(outlineTopsM),
    ),
  }
  indexed.set(ensemble, made)
  return made
}
