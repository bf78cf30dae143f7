import { buildKdTree, createNeighbourSearch } from '../../common/kd-tree'
import { rangeM } from '../../world/links'
import type { Links } from '../../world/types'

export interface BaselineInput {
  links: Links
  gainDb: Float32Array
  /** Links that heard something. */
  train: Int32Array
  test: Int32Array
}

const NEIGHBOURS = 10

/** One least-squares law for every link: what a planner has without this tool. */
export function predictLogDistance({ links, gainDb, train, test }: BaselineInput): Float32Array {
  const logRange = (link: number): number => Math.log10(rangeM(links, link))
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

/** Both ends' positions as one point, relative to the first link so that single precision holds UTM values. */
function pairPoints({ tx, rx }: Links, rows: Int32Array): Float32Array {
  const points = new Float32Array(6 * rows.length)
  for (let i = 0; i < rows.length; i++) {
    for (let axis = 0; axis < 3; axis++) {
      points[6 * i + axis] = tx[3 * rows[i] + axis] - tx[axis]
      points[6 * i + 3 + axis] = rx[3 * rows[i] + axis] - rx[axis]
    }
  }
  return points
}

/** The inverse-distance mean of the ten links nearest in both ends' positions. */
export function predictKnn({ links, gainDb, train, test }: BaselineInput): Float32Array {
  const search = createNeighbourSearch(buildKdTree(pairPoints(links, train), 6), NEIGHBOURS)
  const queries = pairPoints(links, test)
  return Float32Array.from(test, (_, i) => {
    const found = search.find(queries, 6 * i)
    let sum = 0
    let weights = 0
    for (let k = 0; k < found; k++) {
      const weight = 1 / (Math.sqrt(search.squaredDistances[k]) + 0.1)
      sum += weight * gainDb[train[search.ids[k]]]
      weights += weight
    }
    return sum / weights
  })
}
