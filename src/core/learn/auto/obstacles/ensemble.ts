import { z } from 'zod'
import { allRows } from '../../../common/arrays'
import { float32Array, int32Array } from '../../../common/schema'
import { gridSchema } from '../../../world/terrain-schema'
import { footprintBounds } from '../../../world/buildings-shape'
import { cellCount, forCellsIn } from '../../../world/grid'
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

/** Each cell's entries run from `start[cell]` to the next cell's start. */
interface CellLists {
  start: Int32Array
  entries: Int32Array
}

/** Lists items under the cells that `visit` gives for them, tallest first. Each list is filled up with −1 to a multiple of `run`. */
function listByCell(
  topsM: ArrayLike<number>,
  cells: number,
  run: number,
  visit: (item: number, add: (cell: number) => void) => void,
): CellLists {
  const pairs: number[] = []
  const start = new Int32Array(cells + 1)
  for (const item of allRows(topsM.length).sort((a, b) => topsM[b] - topsM[a]))
    visit(item, (cell) => {
      pairs.push(cell, item)
      start[cell + 1]++
    })
  for (let cell = 0; cell < cells; cell++) start[cell + 1] = start[cell] + run * Math.ceil(start[cell + 1] / run)
  const entries = new Int32Array(start[cells]).fill(-1)
  const next = start.slice()
  for (let at = 0; at < pairs.length; at += 2) entries[next[pairs[at]]++] = pairs[at + 1]
  return { start, entries }
}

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
  const roofsM = Float32Array.from(boxes, ({ heightM }) => heightM)
  const { start, entries } = listByCell(roofsM, cells.length, LANES, (box, add) => {
    for (let i = boxes[box].listCells(grid, cells) - 1; i >= 0; i--) add(cells[i])
  })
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
    outlinesByCell: listByCell(outlineTopsM, cellCount(grid), 1, (outline, add) =>
      forCellsIn(atOrigin(grid), footprintBounds([{ rings: outlines[outline], heightM: null }]), add),
    ),
  }
  indexed.set(ensemble, made)
  return made
}
