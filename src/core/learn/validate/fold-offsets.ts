import { concatenate, indicesWhere, takeRows } from '../../common/arrays'
import type { Split } from './split'
import type { SiteSplit } from './split-sites'

/** How much more each link's site would add to its gain, had the sites been learned from these rows alone. */
export type Relearn = (rows: Int32Array) => Promise<Float32Array>

/**
 * Sectors and positions are learned before the split, and would bring each held-out link's own reading into its
 * prediction. So each fold learns them again without its held-out ground. A held-out site keeps the rest of its links
 * for that, since a planner knows a new site's place and antenna.
 */
export const foldOffsetsDb = ({ folds, blocks: { ofLink } }: SiteSplit, relearn: Relearn): Promise<Float32Array[]> =>
  Promise.all(
    folds.map(({ train, test }) => {
      const [heldBlocks, taught] = [new Set(takeRows(ofLink, test)), new Set(train)]
      return relearn(indicesWhere(ofLink.length, (link) => taught.has(link) || !heldBlocks.has(ofLink[link])))
    }),
  )

/** Adds each fold's offsets to what was predicted for the folds' test links, end to end. */
export function plusOffsets(predictedDb: Float32Array, { folds }: Split, offsetsDb: Float32Array[]): Float32Array {
  const testedDb = concatenate(folds.map(({ test }, fold) => takeRows(offsetsDb[fold], test)))
  return predictedDb.map((db, i) => db + testedDb[i])
}
