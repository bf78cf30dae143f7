import { z } from 'zod'
import { sharedColumn } from '../../../common/arrays'
import { clamp } from '../../../common/math'
import { dot, fitLinear } from '../../../common/regress/linear'
import { predictTrees } from '../../../common/regress/predict-trees'
import { boostWeighted, treesSchema } from '../../../common/regress/trees'
import { draftLossDb, PATH, PATH_WIDTH } from '../../draft/paths'
import { fitDevices } from '../evidence/devices'

/** One class's departure from its law, by what the scenery does to the link: see `PATH`. */
export const groundLossSchema = z.object({
  centre: z.array(z.number()).length(PATH_WIDTH),
  perSd: z.array(z.number()).length(PATH_WIDTH),
  /** For the standardised features, then a constant and the draft's loss. */
  linear: z.array(z.number()).length(PATH_WIDTH + 2),
  trees: treesSchema,
  /** What is left at each surveyed site. */
  siteDb: z.array(z.number()),
})
export type GroundLoss = z.infer<typeof groundLossSchema>

const WIDTH = PATH_WIDTH + 2
const [CONSTANT, DRAFT] = [PATH_WIDTH, PATH_WIDTH + 1]
/** A straight line is not followed further than this many standard deviations. */
const MOST_SD = 4
/** The priors' spreads: of a feature's effect for each of its standard deviations, and of the draft's weight about 1. */
const EFFECT_SD_DB = 1
const DRAFT_SD = 0.3
/** More links than this repeat each other, so they don't weaken the priors further. */
const INDEPENDENT_LINKS = 3000
const SITE_ROUNDS = 4

function writeRow(
  { centre, perSd }: Pick<GroundLoss, 'centre' | 'perSd'>,
  paths: Float32Array,
  link: number,
  out: Float32Array,
): void {
  const at = link * PATH_WIDTH
  for (let k = 0; k < PATH_WIDTH; k++) out[k] = clamp((paths[at + k] - centre[k]) * perSd[k], -MOST_SD, MOST_SD)
  out[CONSTANT] = 1
  out[DRAFT] = draftLossDb(paths, at)
}

/** `sites` has each link's surveyed site, or −1. */
export function predictGroundLoss(loss: GroundLoss, paths: Float32Array, sites: ArrayLike<number>): Float32Array {
  const row = { values: new Float32Array(WIDTH), width: WIDTH }
  const treesDb = predictTrees(loss.trees, { values: paths, width: PATH_WIDTH })
  return sharedColumn(sites.length, (link) => {
    writeRow(loss, paths, link, row.values)
    return dot(row, 0, loss.linear) + treesDb[link] + (loss.siteDb[sites[link]] ?? 0)
  })
}

function standardise(paths: Float32Array, weights: Float32Array): Pick<GroundLoss, 'centre' | 'perSd'> {
  const meanOf = (valueOf: (at: number) => number): number => {
    const sums = { values: 0, weights: 1e-9 }
    for (let link = 0; link < weights.length; link++) {
      sums.values += weights[link] * valueOf(link * PATH_WIDTH)
      sums.weights += weights[link]
    }
    return sums.values / sums.weights
  }
  const centre = Array.from({ length: PATH_WIDTH }, (_, k) => meanOf((at) => paths[at + k]))
  const sds = centre.map((mean, k) => Math.sqrt(meanOf((at) => (paths[at + k] - mean) ** 2)))
  return { centre, perSd: sds.map((sd) => (sd > 1e-3 ? 1 / sd : 0)) }
}

export interface GroundTask {
  paths: Float32Array
  targetDb: Float32Array
  weights: Float32Array
  sites: Int32Array
  sigmaDb: number
  seed: number
}

/**
 * A line that departs from the draft only as far as the links demand, and trees for what it leaves. Each site has a
 * level of its own, so the scenery's effect is learned within sites, and no site's calibration is taken for geometry.
 */
export function fitGroundLoss({ paths, targetDb, weights, sites, sigmaDb, seed }: GroundTask): GroundLoss {
  const scales = standardise(paths, weights)
  const design = { values: new Float32Array(targetDb.length * WIDTH), width: WIDTH }
  for (let link = 0; link < targetDb.length; link++) writeRow(scales, paths, link, design.values.subarray(link * WIDTH))
  const variance = sigmaDb ** 2 * Math.max(1, targetDb.length / INDEPENDENT_LINKS)
  const ridge = (k: number): number =>
    k === CONSTANT || k === PATH.logRangeDb ? 1e-3 : variance / (k === DRAFT ? DRAFT_SD : EFFECT_SD_DB) ** 2
  const ids = { names: Array<string>(sites.reduce((most, site) => Math.max(most, site + 1), 0)).fill(''), index: sites }
  const levelsOf = (residualDb: Float32Array): number[] =>
    fitDevices(ids, residualDb, residualDb, { leastLinks: 1, slopes: false, weights }).offsetDb

  let siteDb: number[] = []
  let linear: number[] = []
  let leftDb = targetDb
  const levelled = (valuesDb: Float32Array): Float32Array => valuesDb.map((db, link) => db - (siteDb[sites[link]] ?? 0))
  for (let round = 0; round < (ids.names.length > 1 ? SITE_ROUNDS : 1); round++) {
    const beyondDraftDb = levelled(targetDb).map((db, link) => db + design.values[link * WIDTH + DRAFT])
    linear = fitLinear(design, beyondDraftDb, weights, ridge)
    linear[DRAFT] -= 1
    leftDb = targetDb.map((db, link) => db - dot(design, link, linear))
    siteDb = levelsOf(leftDb)
  }
  const features = { values: paths, width: PATH_WIDTH }
  const trees = boostWeighted({
    design: features,
    targetDb: levelled(leftDb),
    weights,
    seed,
  })
  siteDb = levelsOf(predictTrees(trees, features).map((db, link) => leftDb[link] - db))
  return { ...scales, linear, trees, siteDb }
}
