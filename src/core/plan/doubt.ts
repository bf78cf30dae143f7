import type { HeightMap } from '../learn/types'
import type { Model } from '../model/model'
import { terrainOf } from '../model/terrain'
import { cellCount, gridOver } from '../world/grid'
import { boundsOf } from '../world/links'
import { groundHeightM, onTerrain } from '../world/terrain'
import { createTraversal } from '../world/traverse'
import type { Links } from '../world/types'
import type { Predictions } from '../learn/predictions'
import { centreOfCell, longerSideM } from './maps/extent'

/** The variance [dB²] put on a path along which nothing was measured, beyond its doubt about LOS. */
const UNSEEN_DB2 = 25
/** Measuring links with this much doubt [dB²] over one patch of ground halves what is unknown there. */
const HALVING_DB2 = 50
const PATCHES_ACROSS = 48
/** The blame of a cell that no link crossed, and the least of any cell, where a doubtful roof at the ray's height has 1. */
const UNKNOWN_BLAME = 0.1
const LEAST_BLAME = 1e-3

/** What the model doesn't know of a link's mean gain [dB²]. Shadowing is left out: no flight removes it. */
function doubtDb2({ pLos, losGainDb, nlosGainDb, evidence }: Predictions, link: number): number {
  const gapDb = losGainDb[link] - nlosGainDb[link]
  return pLos[link] * (1 - pLos[link]) * gapDb * gapDb + UNSEEN_DB2 * (1 - evidence[link])
}

/** How much a cell is to blame for the doubt about a ray that passes it at a height. */
function blameOf({ grid, heightM, heightSdM }: HeightMap, cell: number, rayM: number): number {
  if (Number.isNaN(heightM[cell])) return UNKNOWN_BLAME
  const sdM = heightSdM[cell] || 0
  const gap = (rayM - heightM[cell]) / (sdM + grid.cellM / 2)
  return LEAST_BLAME + (gap * gap > 12 ? 0 : (Math.exp(-0.5 * gap * gap) * sdM) / (sdM + 1))
}

/** A draft's doubt is in its formulas and not in its buildings, so all the ground under some links is alike to blame. */
function unmeasuredUnder(links: Links): HeightMap {
  const bounds = boundsOf(links)
  const grid = gridOver(bounds, Math.max(1, longerSideM(bounds) / (PATCHES_ACROSS - 2)))
  const unknown = new Float32Array(cellCount(grid)).fill(NaN)
  return { grid, heightM: unknown, heightSdM: unknown, lowestRayM: unknown }
}

/** For each position, the doubt about its links, shared out over the patches of ground that are to blame. */
function doubtByPatch(model: Model, links: Links, predicted: Predictions, positions: number): Float32Array[] {
  const terrain = terrainOf(model)
  const heights = model.method === 'draft' ? unmeasuredUnder(links) : model.heights
  const { grid } = heights
  const groundM = heights.heightM.map((_, cell) => {
    const { x, y } = centreOfCell(grid, cell)
    return groundHeightM(terrain, x, y)
  })
  const side = Math.ceil(Math.max(grid.columns, grid.rows) / PATCHES_ACROSS)
  const patchOf = (cell: number): number =>
    Math.floor(cell / grid.columns / side) * PATCHES_ACROSS + Math.floor((cell % grid.columns) / side)
  const { cells, enter, walk } = createTraversal(grid)
  const blame = new Float64Array(cells.length)
  const byPatch = Array.from({ length: positions }, () => new Float32Array(PATCHES_ACROSS ** 2))
  const { tx, rx } = onTerrain(links, terrain)
  for (let link = 0, at = 0; link < links.count; link++, at += 3) {
    const doubt = doubtDb2(predicted, link)
    if (doubt === 0) continue
    const crossed = walk(tx[at], tx[at + 1], rx[at], rx[at + 1])
    let total = 0
    for (let i = 0; i < crossed; i++) {
      const rayM = tx[at + 2] + ((enter[i] + enter[i + 1]) / 2) * (rx[at + 2] - tx[at + 2])
      total += blame[i] = blameOf(heights, cells[i], rayM - groundM[cells[i]])
    }
    const patches = byPatch[Math.floor((link * positions) / links.count)]
    for (let i = 0; i < crossed; i++) patches[patchOf(cells[i])] += (doubt * blame[i]) / total
  }
  return byPatch
}

export interface Doubt {
  /** The variance [dB²], summed over all the links, that measuring from a position would remove. */
  benefit(position: number): number
  /** Removes it. */
  measure(position: number): void
}

/**
 * The doubt about a set of links, and how measurements shrink it. The links run from each of `positions` in turn to the
 * same UEs. Links that are in doubt over the same ground share that doubt, so measuring one teaches about them all.
 */
export function createDoubt(model: Model, links: Links, predicted: Predictions, positions: number): Doubt {
  const byPatch = doubtByPatch(model, links, predicted, positions)
  const atStake = byPatch.reduce((sum, patches) => sum.map((db2, patch) => db2 + patches[patch]))
  const measured = new Float32Array(atStake.length)
  // As precision adds up, the variance left falls as its inverse.
  const left = (db2: number): number => HALVING_DB2 / (HALVING_DB2 + db2)
  return {
    benefit: (position) =>
      byPatch[position].reduce(
        (sum, db2, patch) => sum + atStake[patch] * (left(measured[patch]) - left(measured[patch] + db2)),
        0,
      ),
    measure: (position) => byPatch[position].forEach((db2, patch) => (measured[patch] += db2)),
  }
}
