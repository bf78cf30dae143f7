import { z } from 'zod'
import { allRows, joinColumns, takeRows, thinRows, toShared } from '../../../common/arrays'
import { defineKernel } from '../../../common/context'
import { buildKdTree } from '../../../common/kd-tree'
import { NeighbourSearch } from '../../../common/nearest'
import { clamp, quantile } from '../../../common/math'
import { centreWeights } from '../../../common/regress/local'
import { float32Array } from '../../../common/schema'
import { readBeamsDbm } from '../../../survey/partial-reports'
import type { Survey } from '../../../survey/types'
import { takeLinks } from '../../../world/links'
import type { Links } from '../../../world/types'
import type { Predictions } from '../../predictions'
import { pairPoints } from '../../validate/baselines'
import type { Fold } from '../../validate/split'

/**
 * The strongest beam's power as it was measured. Near the noise floor that is steadier than gain and beam gain apart,
 * so RSRP moves towards its neighbours' as far as held-out links bear out.
 */
export const strongestSchema = z.object({
  origin: z.array(z.number()).length(3),
  /** Rows of `pairPoints`. */
  points: float32Array,
  powerDbm: float32Array,
  /** The neighbours' share, which is halved where the nearest is `reachM` away. */
  weight: z.number(),
  reachM: z.number().positive(),
})
export type Strongest = z.infer<typeof strongestSchema>
type Measured = Omit<Strongest, 'weight' | 'reachM'>

const WIDTH = 8
/** Where the receiver is in a row. */
const RX = 3
const NEIGHBOURS = 96
/** The damping of `centreWeights`, as a share of the neighbours' mean squared distance. */
const RIDGE = 0.03
/** Rows this close in the file and on the ground are one visit to a spot, and share their errors. */
const VISIT = { rows: 20, spotM: 1 }
const MOST_LINKS = 50_000
/** The reaches that are tried, in usual distances from a held-out link to its nearest neighbour. */
const REACHES = [10, 100]
/** The neighbours must cut the squared error by this share. */
const LEAST_GAIN = 0.01

function strongestDbm(survey: Survey, rows: Int32Array): Float32Array {
  const beamsDbm = new Float64Array(survey.beamCount)
  return Float32Array.from(rows, (link) => readBeamsDbm(survey, link, beamsDbm))
}

function measure(survey: Survey, rows: Int32Array): Measured {
  const allDbm = strongestDbm(survey, rows)
  const heard = thinRows(
    rows.filter((_, i) => !Number.isNaN(allDbm[i])),
    MOST_LINKS,
  )
  const origin = [...survey.tx.subarray(0, 3)]
  return {
    origin,
    points: toShared(pairPoints(survey, heard, origin, WIDTH)),
    powerDbm: toShared(strongestDbm(survey, heard)),
  }
}

/** Each link's share of its visit, so that a car that waited counts as one that drove past. */
function sharesOf(points: Float32Array): Float32Array {
  const count = points.length / WIDTH
  return new Float32Array(count).map((_, i) => {
    let alike = 0
    for (let other = Math.max(0, i - VISIT.rows); other <= Math.min(count - 1, i + VISIT.rows); other++) {
      let squaredM2 = 0
      for (let k = 0; k < WIDTH; k++) squaredM2 += (points[other * WIDTH + k] - points[i * WIDTH + k]) ** 2
      alike += Math.exp(-squaredM2 / (2 * VISIT.spotM ** 2))
    }
    return 1 / alike
  })
}

/** Gives each link's neighbours' power, and how far the nearest is. */
function createReader({
  origin,
  points,
  powerDbm,
}: Measured): (links: Links) => { nearDbm: Float32Array; gapM: Float32Array } {
  const search = new NeighbourSearch(buildKdTree(points, WIDTH), NEIGHBOURS)
  const shares = sharesOf(points)
  const weights = new Float64Array(NEIGHBOURS)
  const offsetsM = new Float64Array(2 * NEIGHBOURS)
  return (links) => {
    const queries = pairPoints(links, allRows(links.count), origin, WIDTH)
    const gapM = new Float32Array(links.count).fill(Infinity)
    const nearDbm = gapM.map((_, link) => {
      const found = search.find(queries, link * WIDTH)
      if (found === 0) return 0
      const furthestM = Math.sqrt(search.squaredDistances[found - 1]) + 0.01
      const sums = { weights: 0, squaresM2: 0, dbm: 0 }
      for (let k = 0; k < found; k++) {
        weights[k] = shares[search.ids[k]] / (Math.sqrt(search.squaredDistances[k]) / furthestM + 0.7) ** 4
        for (let axis = 0; axis < 2; axis++)
          offsetsM[2 * k + axis] = points[search.ids[k] * WIDTH + RX + axis] - queries[link * WIDTH + RX + axis]
        sums.weights += weights[k]
        sums.squaresM2 += weights[k] * (offsetsM[2 * k] ** 2 + offsetsM[2 * k + 1] ** 2)
      }
      centreWeights(weights, offsetsM, found, (RIDGE * sums.squaresM2) / sums.weights + 1e-6)
      for (let k = 0; k < found; k++) sums.dbm += weights[k] * powerDbm[search.ids[k]]
      gapM[link] = Math.sqrt(search.squaredDistances[0])
      return sums.dbm / sums.weights
    })
    return { nearDbm, gapM }
  }
}

const pullDb = (nearDbm: number, gapM: number, rsrpDbm: number, reachM: number): number =>
  (nearDbm - rsrpDbm) / (1 + (gapM / reachM) ** 2)

function shifted(predictions: Predictions, shiftDb: Float32Array): Predictions {
  const shift = (values: Float32Array): Float32Array =>
    values.map((dbm, i) => dbm + shiftDb[Math.floor((i * shiftDb.length) / values.length)])
  const { rsrpDbm, losRsrpDbm, nlosRsrpDbm, sweepRsrpDbm } = predictions
  return {
    ...predictions,
    ...{ rsrpDbm: shift(rsrpDbm), losRsrpDbm: shift(losRsrpDbm), nlosRsrpDbm: shift(nlosRsrpDbm) },
    sweepRsrpDbm: shift(sweepRsrpDbm),
  }
}

/** `site` has −1 for a link at a new position, where no neighbour measured the same path. */
export function createStrongestBlend(
  strongest: Strongest,
): (links: Links, site: Float32Array, predictions: Predictions) => Predictions {
  const read = createReader(strongest)
  return (links, site, predictions) => {
    if (site.every((each) => each < 0)) return predictions
    const { nearDbm, gapM } = read(links)
    const shiftDb = predictions.rsrpDbm.map((dbm, link) =>
      site[link] < 0 ? 0 : strongest.weight * pullDb(nearDbm[link], gapM[link], dbm, strongest.reachM),
    )
    return shifted(predictions, shiftDb)
  }
}

export type NeighbourPowers = Record<'nearDbm' | 'gapM' | 'measuredDbm', Float32Array>

/** What its neighbours say of each of a fold's test links. That needs no model, so a fit runs it alongside. */
export const strongestKernel = defineKernel(
  'strongest',
  ({ survey, train, test }: Fold & { survey: Survey }): NeighbourPowers => ({
    ...createReader(measure(survey, train))(takeLinks(survey, test)),
    measuredDbm: strongestDbm(survey, test),
  }),
)

/** Weighs the neighbours on the folds' test links at surveyed sites, and adds them to those links' predictions. */
export function fitStrongest(
  survey: Survey,
  folds: NeighbourPowers[],
  atSites: Int32Array,
  heldOut: Predictions,
): { strongest: Strongest | null; heldOut: Predictions } {
  if (folds.length === 0 || atSites.length === 0) return { strongest: null, heldOut }
  const { nearDbm, gapM, measuredDbm } = joinColumns(folds)
  const rows = atSites.filter((i) => !Number.isNaN(measuredDbm[i]))
  const usualM = 0.1 + quantile(takeRows(gapM, rows), 0.5)
  const tried = REACHES.map((times) => {
    const reachM = times * usualM
    const sums = { pulls: 1e-9, products: 0, errors: 1e-9 }
    for (const i of rows) {
      const pull = pullDb(nearDbm[i], gapM[i], heldOut.rsrpDbm[i], reachM)
      const errorDb = measuredDbm[i] - heldOut.rsrpDbm[i]
      sums.pulls += pull * pull
      sums.products += pull * errorDb
      sums.errors += errorDb * errorDb
    }
    const weight = clamp(sums.products / sums.pulls, 0, 1)
    return { reachM, weight, gain: (weight * (2 * sums.products - weight * sums.pulls)) / sums.errors }
  })
  const { reachM, weight, gain } = tried.reduce((best, each) => (each.gain > best.gain ? each : best))
  if (!(gain > LEAST_GAIN)) return { strongest: null, heldOut }
  const shiftDb = new Float32Array(gapM.length)
  for (const i of atSites) shiftDb[i] = weight * pullDb(nearDbm[i], gapM[i], heldOut.rsrpDbm[i], reachM)
  return {
    strongest: { ...measure(survey, allRows(survey.count)), weight, reachM },
    heldOut: shifted(heldOut, shiftDb),
  }
}
