import { buildKdTree } from '../../common/kd-tree'
import { NeighbourSearch } from '../../common/nearest'
import { RAD_PER_DEG, rankLargest } from '../../common/math'
import { readBeamsDbm } from '../../survey/partial-reports'
import type { Survey } from '../../survey/types'
import { rangeM } from '../../world/links'
import type { Links } from '../../world/types'
import { type BeamChoices, scoredBeams } from './beam-scores'

export interface BaselineInput {
  survey: Survey
  gainDb: Float32Array
  /** Links that heard something. */
  train: Int32Array
  test: Int32Array
}

const NEIGHBOURS = 10

/** One least-squares law for every link: what a planner has without this tool. */
export function predictLogDistance({ survey, gainDb, train, test }: BaselineInput): Float32Array {
  const logRange = (link: number): number => Math.log10(rangeM(survey, link))
  let sumX = 0
  let sumY = 0
  let sumXX = 0
  let sumXY = 0
  for (const link of train) {
    const x = logRange(link)
    sumX += x
    sumY += gainDb[link]
    sumXX += x * x
    sumXY += x * gainDb[link]
  }
  const spread = sumXX - (sumX * sumX) / train.length
  const slope = spread > 1e-6 ? (sumXY - (sumX * sumY) / train.length) / spread : 0
  return Float32Array.from(test, (link) => (sumY + slope * (logRange(link) * train.length - sumX)) / train.length)
}

/** A radian of heading counts as this much distance, which keeps a site's sectors apart. */
const HEADING_M = 100

/** Both ends' positions as one point, from an origin so that single precision holds UTM values. */
export function pairPoints(
  { tx, rx, yawDeg }: Links,
  rows: Int32Array,
  origin: ArrayLike<number>,
  width: number,
): Float32Array {
  const points = new Float32Array(width * rows.length)
  for (let i = 0; i < rows.length; i++) {
    for (let axis = 0; axis < 3; axis++) {
      points[width * i + axis] = tx[3 * rows[i] + axis] - origin[axis]
      points[width * i + 3 + axis] = rx[3 * rows[i] + axis] - origin[axis]
    }
    const yawRad = (yawDeg?.[rows[i]] ?? 0) * RAD_PER_DEG
    if (width > 6) points.set([HEADING_M * Math.sin(yawRad), HEADING_M * Math.cos(yawRad)], width * i + 6)
  }
  return points
}

export interface KnnPredictions extends BeamChoices {
  gainDb: Float32Array
}

/** For the `test` rows of `asked`, the inverse-distance mean of the ten links nearest in both ends' positions. */
export function predictKnn({ survey, gainDb, train, test }: BaselineInput, asked: Links = survey): KnnPredictions {
  const width = survey.yawDeg ? 8 : 6
  const search = new NeighbourSearch(buildKdTree(pairPoints(survey, train, survey.tx, width), width), NEIGHBOURS)
  const queries = pairPoints(asked, test, survey.tx, width)
  const sweep = scoredBeams(survey)
  const out = {
    gainDb: new Float32Array(test.length),
    rsrpDbm: new Float32Array(test.length),
    sweepBeam: new Int16Array(test.length * sweep),
  }
  const beamsDbm = new Float64Array(survey.beamCount)
  const sumsDbm = new Float64Array(survey.beamCount)
  for (let i = 0; i < test.length; i++) {
    const sums = { weight: 0, gainDb: 0, rsrpDbm: 0 }
    sumsDbm.fill(0)
    for (let k = 0, found = search.find(queries, width * i); k < found; k++) {
      const weight = 1 / (Math.sqrt(search.squaredDistances[k]) + 0.1)
      sums.weight += weight
      sums.gainDb += weight * gainDb[train[search.ids[k]]]
      sums.rsrpDbm += weight * readBeamsDbm(survey, train[search.ids[k]], beamsDbm)
      for (let beam = 0; beam < beamsDbm.length; beam++) sumsDbm[beam] += weight * beamsDbm[beam]
    }
    out.gainDb[i] = sums.gainDb / sums.weight
    out.rsrpDbm[i] = sums.rsrpDbm / sums.weight
    rankLargest(sumsDbm, out.sweepBeam.subarray(i * sweep, (i + 1) * sweep))
  }
  return out
}
