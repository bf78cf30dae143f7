import { allRows, indicesWhere, takeRows, thinRows } from '../../../common/arrays'
import { defineKernel } from '../../../common/context'
import { buildKdTree } from '../../../common/kd-tree'
import { mean, quantile, RAD_PER_DEG, tScore } from '../../../common/math'
import { NeighbourSearch } from '../../../common/nearest'
import { readBeamsDbm } from '../../../survey/partial-reports'
import type { Survey } from '../../../survey/types'
import { boundsOf } from '../../../world/links'
import { findRoutes, STRETCH_M } from '../../../world/routes'
import { groupBySquare } from '../../validate/groups'
import { excessStepsM, type Pace, pacedRx, type UsualSteps } from './pace'

const LEAST_LINKS = 200
const MOST_LINKS = 8000
const MOST_CASES = 1200
const NEIGHBOURS = 16
const LEAST_STRETCHES = 6
/** Lags are tried that move the links by these distances (RMS), each way. */
const SHIFTS_M = [0.15, 0.25, 0.4, 0.6, 0.85, 1.2, 1.7, 2.4, 3.4, 5, 7]
/** A lag is corrected only if that cuts the held-out error of the beams by this share, and by more than chance would. */
const LEAST_GAIN = 0.04
const LEAST_T_SCORE = 2.5
/** Beams this far under the strongest are noise or other paths. */
const LOWEST_LEVEL_DB = -15
/** A mast stands within this, and a turn of a radian parts two of its links as this many metres would. */
const MAST = { acrossM: 5, turnM: 100 }
const DIMENSIONS = 6

/** For a lag, each case's log squared error when its beams are told from the nearest links of other stretches. */
function createScorer(
  survey: Survey,
  rows: Int32Array,
  cases: Int32Array,
  excessM: Float32Array,
  travelledM: Float64Array,
): (lagReadings: number) => Float64Array {
  const { beamCount, tx, rx, yawDeg } = survey
  const beamsDbm = new Float64Array(beamCount)
  const levelsDb = new Float32Array(rows.length * beamCount)
  rows.forEach((link, i) => {
    const strongestDbm = readBeamsDbm(survey, link, beamsDbm)
    beamsDbm.forEach((dbm, beam) => (levelsDb[i * beamCount + beam] = Math.max(LOWEST_LEVEL_DB, dbm - strongestDbm)))
  })
  return (lagReadings) => {
    const points = new Float32Array(rows.length * DIMENSIONS)
    rows.forEach((link, i) => {
      const yawRad = RAD_PER_DEG * (yawDeg?.[link] ?? 0)
      for (let axis = 0; axis < 2; axis++) {
        const at = i * DIMENSIONS + axis
        points[at] = rx[3 * link + axis] - rx[3 * rows[0] + axis] + lagReadings * excessM[2 * link + axis]
        points[at + 2] = tx[3 * link + axis] - tx[3 * rows[0] + axis]
        points[at + 4] = MAST.turnM * (axis === 0 ? Math.sin(yawRad) : Math.cos(yawRad))
      }
    })
    const search = new NeighbourSearch(buildKdTree(points, DIMENSIONS), NEIGHBOURS)
    return Float64Array.from(cases, (own) => {
      const isApart = (other: number): boolean => Math.abs(travelledM[rows[other]] - travelledM[rows[own]]) >= STRETCH_M
      const found = search.find(points, own * DIMENSIONS, isApart)
      let squares = 0
      for (let beam = 0; beam < beamCount; beam++) {
        let sumDb = 0
        for (let i = 0; i < found; i++) sumDb += levelsDb[search.ids[i] * beamCount + beam]
        squares += (sumDb / found - levelsDb[own * beamCount + beam]) ** 2
      }
      return Math.log(0.01 + squares / beamCount)
    })
  }
}

/**
 * Where UEs pass a mast at unlike speeds, the right lag brings the passes' beams into line. Null where the rows follow
 * no routes, or no lag helps.
 */
export function findPace(survey: Survey): { pace: Pace; rx: Float64Array } | null {
  const { count, beamCount, tx, rx } = survey
  if (groupBySquare(tx, boundsOf(survey), MAST.acrossM).count > count / LEAST_LINKS) return null
  const { stepsM, travelledM } = findRoutes(survey, 'rx')
  const beamsDbm = new Float64Array(beamCount)
  const isUsable = (link: number): boolean =>
    !Number.isNaN(travelledM[link]) && !Number.isNaN(readBeamsDbm(survey, link, beamsDbm))
  const rows = thinRows(indicesWhere(count, isUsable), MOST_LINKS)
  const stretchOf = (link: number): number => Math.floor(travelledM[link] / STRETCH_M)
  if (rows.length < LEAST_LINKS || new Set(rows.map(stretchOf)).size < LEAST_STRETCHES) return null

  const [originX, originY] = rx.subarray(3 * rows[0])
  const placesM = new Float32Array(2 * rows.length).map(
    (_, i) => rx[3 * rows[i >> 1] + (i & 1)] - (i & 1 ? originY : originX),
  )
  const usual: UsualSteps = { originX, originY, placesM, stepsM: takeRows(stepsM, rows, 2) }
  const excessM = excessStepsM(usual, survey, stepsM)
  const sizesM = Float64Array.from(rows, (link) => Math.hypot(excessM[2 * link], excessM[2 * link + 1]))
  const rmsM = Math.sqrt(mean(sizesM.map((sizeM) => sizeM * sizeM)))
  if (!(rmsM > 1e-3)) return null

  const cases = thinRows(allRows(rows.length), MOST_CASES)
  const score = createScorer(survey, rows, cases, excessM, travelledM)
  const best = SHIFTS_M.flatMap((shiftM) => [shiftM / rmsM, -shiftM / rmsM])
    .map((lagReadings) => ({ lagReadings, costs: score(lagReadings) }))
    .reduce((a, b) => (mean(b.costs) < mean(a.costs) ? b : a))
  const stretches = new Map<number, number[]>()
  score(0).forEach((cost, i) => {
    const key = stretchOf(rows[cases[i]])
    if (!stretches.get(key)?.push(cost - best.costs[i])) stretches.set(key, [cost - best.costs[i]])
  })
  const gains = [...stretches.values()].map(mean)
  if (!(mean(gains) > LEAST_GAIN && tScore(gains) > LEAST_T_SCORE)) return null
  const pace = { ...usual, lagReadings: best.lagReadings, mostExcessM: 1.25 * quantile(sizesM, 0.99) }
  const paced = pacedRx(pace, survey, excessM)
  return paced && { pace, rx: paced }
}

export const paceKernel = defineKernel('find-pace', findPace)
