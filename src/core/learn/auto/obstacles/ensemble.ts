import { z } from 'zod'
import { float32Array, int32Array } from '../../../common/schema'
import { gridSchema } from '../../../world/terrain-schema'
import { footprintBounds } from '../../../world/buildings-shape'
import { cellCount, forCellsIn } from '../../../world/grid'
import type { GroundGrid } from '../../../world/types'
import { type Box, unpackBoxes } from './box'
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

/** An ensemble laid out for queries. Obstacles are numbered boxes first, then outlines. */
export interface IndexedEnsemble {
  boxes: Box[]
  sampleOfBox: Int32Array
  /** The greatest height each obstacle has in any sample. */
  topM: Float32Array
  /** The obstacles that may touch each cell, tallest first. */
  inCell: Int32Array[]
}

export function indexEnsemble(ensemble: Ensemble, grid: GroundGrid = ensemble.grid): IndexedEnsemble {
  const { outlines, outlineHeightsM } = ensemble
  const boxes = unpackBoxes(ensemble.boxes)
  const sampleOfBox = Int32Array.from(
    [...ensemble.boxCounts].flatMap((count, sample) => Array<number>(count).fill(sample)),
  )
  const topM = new Float32Array(boxes.length + outlines.length)
  boxes.forEach((box, i) => (topM[i] = box.heightM))
  outlineHeightsM.forEach((heightM, i) => {
    const obstacle = boxes.length + (i % outlines.length)
    topM[obstacle] = Math.max(topM[obstacle], heightM)
  })

  const lists = Array.from({ length: cellCount(grid) }, (): number[] => [])
  const cells = new Int32Array(lists.length)
  for (const obstacle of [...topM.keys()].sort((a, b) => topM[b] - topM[a])) {
    if (obstacle < boxes.length) {
      for (let i = boxes[obstacle].listCells(grid, cells) - 1; i >= 0; i--) lists[cells[i]].push(obstacle)
    } else {
      const bounds = footprintBounds([{ rings: outlines[obstacle - boxes.length], heightM: null }])
      forCellsIn(atOrigin(grid), bounds, (cell) => lists[cell].push(obstacle))
    }
  }
  return { boxes, sampleOfBox, topM, inCell: lists.map((list) => Int32Array.from(list)) }
}
