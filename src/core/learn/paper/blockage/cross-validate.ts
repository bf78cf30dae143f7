import type { Classification } from '../classify/classify'
import type { WorkContext } from '../../../common/context'
import { rangeM } from '../../../world/links'
import type { Links } from '../../../world/types'
import { meanGainDb } from '../../../radio/law'
import type { Fold } from '../../validate/split'
import { RATES, rateTrialKernel } from './rate-trial'
import type { Rates } from './updates'
import { cellSizesWithin, voxelsOver, type Extent, type VoxelGrid } from './voxels'

/** A fold whose training links all heard something, with what EM made of those alone. */
export interface ClassifiedFold extends Fold {
  classes: Classification
}

export interface MapSettings extends Rates {
  voxels: VoxelGrid
  lambda: number
}

/** Falling, and dense near 1, where the few wrong labels that remain each clear a path through a building. */
const LAMBDAS = [0.999, 0.997, 0.99, 0.97, 0.9, 0.75, 0.5]

const MAX_TRIAL_VOXELS = 4_000_000
const MIN_CELLS_ACROSS = 8
const MAX_CELLS_ACROSS = 300

/** Sizes that a map of this survey could support: a grid with more ground cells than links is mostly never cleared. */
function cellSizesToTry(extent: Extent, links: number): number[] {
  const spanM = Math.max(extent.maxX - extent.minX, extent.maxY - extent.minY)
  const cellsAcross = Math.min(MAX_CELLS_ACROSS, Math.sqrt(links))
  const sizesM = cellSizesWithin(extent, MAX_TRIAL_VOXELS).filter((cellM) => cellM * cellsAcross >= spanM)
  return sizesM.filter((cellM, index) => index === 0 || cellM * MIN_CELLS_ACROSS <= spanM)
}

/** How much each test link's squared error grows if it is called NLOS rather than LOS. */
const costsOfBlocking = (links: Links, gainDb: Float64Array, { test, classes }: ClassifiedFold): Float64Array =>
  Float64Array.from(test, (link) => {
    if (Number.isNaN(gainDb[link])) return 0
    const [losDb, nlosDb] = [classes.los, classes.nlos].map((law) => meanGainDb(law, rangeM(links, link)))
    return (nlosDb - gainDb[link]) ** 2 - (losDb - gainDb[link]) ** 2
  })

interface Search {
  links: Links
  extent: Extent
  /** Measured gain: the truth plays no part in the choice. */
  gainDb: Float64Array
  folds: ClassifiedFold[]
  /** Null tries a range of them. */
  cellM: number | null
  lambda: number | null
}

/** The settings with the least squared error on held-out links, and whether they call each fold's test links LOS. */
export async function chooseMapSettings(
  { links, extent, gainDb, folds, cellM, lambda }: Search,
  context: WorkContext,
): Promise<{ settings: MapSettings; clear: Uint8Array[] }> {
  const lambdas = lambda === null ? LAMBDAS : [lambda]
  const grids = (cellM === null ? cellSizesToTry(extent, links.count) : [cellM]).map((size) => voxelsOver(extent, size))
  const masks = await context.map(
    rateTrialKernel,
    grids.flatMap((voxels) => folds.map((fold) => ({ links, ...fold, pLos: fold.classes.pLos, voxels, lambdas }))),
  )
  const costs = folds.map((fold) => costsOfBlocking(links, gainDb, fold))

  const candidates = grids.flatMap((voxels, gridIndex) =>
    lambdas.flatMap((lambda, lambdaIndex) => {
      const byFold = folds.map((_, fold) => masks[gridIndex * folds.length + fold][lambdaIndex])
      return RATES.map((rates, bit) => {
        let cost = 0
        byFold.forEach((mask, fold) => (cost += sumWhereSet(costs[fold], mask, bit)))
        return { settings: { voxels, lambda, ...rates }, cost, byFold, bit }
      })
    }),
  )
  // A tie goes to the later: the coarser grid, and the threshold that keeps more links.
  const { settings, byFold, bit } = candidates.reduce((best, each) => (each.cost <= best.cost ? each : best))
  return { settings, clear: byFold.map((mask) => Uint8Array.from(mask, (bits) => 1 - ((bits >> bit) & 1))) }
}

function sumWhereSet(values: Float64Array, masks: Int32Array, bit: number): number {
  let sum = 0
  for (let i = 0; i < masks.length; i++) sum += values[i] * ((masks[i] >> bit) & 1)
  return sum
}
