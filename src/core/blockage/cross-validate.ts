import type { Classification } from '../classify/classify'
import { defineKernel, type WorkContext } from '../common/context'
import { rangeM } from '../geo/links'
import type { Links } from '../geo/types'
import { meanGainDb } from '../radio/law'
import type { Fold } from '../validate/split'
import { logOddsOfUpdates, UpdateCounter, type Rates } from './updates'
import { cellSizesWithin, voxelCount, VoxelPath, voxelsOver, type Extent, type VoxelGrid } from './voxels'

/** A fold whose training links all heard something, with what EM made of those alone. */
export interface ClassifiedFold extends Fold {
  classes: Classification
}

export interface MapSettings extends Rates {
  voxels: VoxelGrid
  lambda: number
}

/** Falling, so that each threshold's map is the last one's plus some links. */
const LAMBDAS = [0.999, 0.99, 0.97, 0.9, 0.8, 0.65, 0.5]

/** At most 31 pairs: each has one bit of a 32-bit mask. */
const RATES: Rates[] = [0.1, 0.42, 0.48].flatMap((muLos) =>
  [0, 0.003, 0.01, 0.02, 0.04, 0.08, 0.15, 0.3, 0.6, 1.2].map((ratio) => ({
    muLos,
    // What matters is how much of a LOS update one NLOS update undoes, in log-odds.
    muNlos: 1 / (1 + (muLos / (1 - muLos)) ** ratio),
  })),
)
const ALWAYS_BLOCKED = 2 ** RATES.length - 1

const MAX_TRIAL_VOXELS = 2_000_000
const MIN_CELLS_ACROSS = 8
const MAX_CELLS_ACROSS = 300

function cellSizesToTry(extent: Extent): number[] {
  const spanM = Math.max(extent.maxX - extent.minX, extent.maxY - extent.minY)
  const sizesM = cellSizesWithin(extent, MAX_TRIAL_VOXELS).filter((cellM) => cellM * MAX_CELLS_ACROSS >= spanM)
  return sizesM.filter((cellM, index) => index === 0 || cellM * MIN_CELLS_ACROSS <= spanM)
}

interface Trial {
  links: Links
  fold: ClassifiedFold
  voxels: VoxelGrid
  lambdas: number[]
}

/** For each λ and test link, a mask of the pairs of rates under which eq. (35) calls the link blocked. */
export const trialKernel = defineKernel('blockage-trial', ({ links, fold, voxels, lambdas }: Trial): Int32Array[] => {
  const counter = new UpdateCounter(voxels)
  const path = new VoxelPath(voxels)
  const logOddsByRates = RATES.map(logOddsOfUpdates)
  const blockedUnder = new Int32Array(voxelCount(voxels))
  return lambdas.map((lambda, index) => {
    counter.add(links, fold.train, fold.classes.pLos, lambda, lambdas[index - 1])
    let [lastLos, lastNlos, mask] = [0, 0, ALWAYS_BLOCKED]
    counter.forEach((voxel, losUpdates, nlosUpdates) => {
      if (losUpdates === 0) mask = ALWAYS_BLOCKED
      else if (losUpdates !== lastLos || nlosUpdates !== lastNlos) {
        mask = 0
        for (let bit = 0; bit < RATES.length; bit++)
          mask |= Number(logOddsByRates[bit](losUpdates, nlosUpdates) > 0) << bit
      }
      lastLos = losUpdates
      lastNlos = nlosUpdates
      blockedUnder[voxel] = mask
    })
    return fold.test.map((link) => {
      let blocked = 0
      for (let i = path.follow(links, link) - 1; i >= 0; i--) blocked |= blockedUnder[path.lowestVoxel(i)]
      return blocked
    })
  })
})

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
  const grids = (cellM === null ? cellSizesToTry(extent) : [cellM]).map((size) => voxelsOver(extent, size))
  const masks = await context.map(
    trialKernel,
    grids.flatMap((voxels) => folds.map((fold) => ({ links, fold, voxels, lambdas }))),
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
