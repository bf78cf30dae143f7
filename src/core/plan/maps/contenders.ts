import { allRows, indicesWhere } from '../../common/arrays'
import { joinPredictions, type Predictions, signalsDbm } from '../../learn/predictions'
import type { Point3 } from '../../world/types'
import type { Site } from './types'

/** Predicts some pairs of a site and a point. Pair `site * points.length + point` is that site's link to that point. */
export type PairPredictor = (points: readonly Point3[], pairs: Int32Array) => Promise<Predictions>

export interface PredictedPairs {
  predicted: Predictions
  /** Each pair's place in `predicted`, or −1 where it was skipped. */
  linkOfPair: Int32Array
}

export async function predictAll(
  sites: readonly Site[],
  points: readonly Point3[],
  predict: PairPredictor,
): Promise<PredictedPairs> {
  const linkOfPair = allRows(sites.length * points.length)
  return { predicted: await predict(points, linkOfPair), linkOfPair }
}

/** With fewer sites than this, little would be skipped. */
export const LEAST_SITES_TO_SKIP = 8
/** A square of the coarse map is this many pixels across. */
const SQUARE_PIXELS = 4
/** How far a site may rise within a square, over the most that it gives at the corners. */
const MARGIN_DB = 6

/** The corners of the squares that hold the points, and each point's four. */
function cornersAround(points: readonly Point3[], sideM: number): { corners: Point3[]; cornersOf: Int32Array } {
  const places = new Map<number, number>()
  const [firstColumn, firstRow] = [Math.floor(points[0].x / sideM), Math.floor(points[0].y / sideM)]
  const corners: Point3[] = []
  const cornersOf = new Int32Array(4 * points.length).map((_, i) => {
    const { x, y, z } = points[i >> 2]
    const [column, row] = [Math.floor(x / sideM) + (i & 1), Math.floor(y / sideM) + ((i >> 1) & 1)]
    const key = (column - firstColumn) * 2 ** 26 + row - firstRow
    const place = places.get(key) ?? corners.push({ x: column * sideM, y: row * sideM, z }) - 1
    places.set(key, place)
    return place
  })
  return { corners, cornersOf }
}

/**
 * The most that each pair could give, judged from a coarse map: the best of its square's corners, had their paths been
 * clear, and a margin. Near a site, where its power peaks between corners, nothing is ruled out.
 */
async function ceilingsDbm(
  sites: readonly Site[],
  points: readonly Point3[],
  pixelM: number,
  predict: PairPredictor,
): Promise<Float32Array> {
  const sideM = SQUARE_PIXELS * pixelM
  const { corners, cornersOf } = cornersAround(points, sideM)
  const { predicted } = await predictAll(sites, corners, predict)
  const clearDbm = signalsDbm(predicted).map((dbm, link) => Math.max(dbm, predicted.losRsrpDbm[link]))
  const ceilings = new Float32Array(sites.length * points.length)
  sites.forEach(({ x, y }, site) => {
    for (let point = 0; point < points.length; point++) {
      let mostDbm =
        Math.abs(points[point].x - x) < sideM && Math.abs(points[point].y - y) < sideM ? Infinity : -Infinity
      for (let at = 4 * point; at < 4 * point + 4; at++)
        mostDbm = Math.max(mostDbm, clearDbm[site * corners.length + cornersOf[at]])
      ceilings[site * points.length + point] = mostDbm + MARGIN_DB
    }
  })
  return ceilings
}

/** Predicts each point's likeliest site, and then every other site whose ceiling is above what that one gave. */
export async function predictContenders(
  sites: readonly Site[],
  points: readonly Point3[],
  pixelM: number,
  predict: PairPredictor,
): Promise<PredictedPairs> {
  const ceilings = await ceilingsDbm(sites, points, pixelM, predict)
  const favourite = allRows(points.length)
  for (let pair = points.length; pair < ceilings.length; pair++)
    if (ceilings[pair] > ceilings[favourite[pair % points.length]]) favourite[pair % points.length] = pair

  const linkOfPair = new Int32Array(ceilings.length).fill(-1)
  const first = favourite.slice().sort()
  first.forEach((pair, link) => (linkOfPair[pair] = link))
  const ofFirst = await predict(points, first)
  const toBeatDbm = signalsDbm(ofFirst)
  const rest = indicesWhere(
    ceilings.length,
    (pair) => linkOfPair[pair] < 0 && ceilings[pair] >= toBeatDbm[linkOfPair[favourite[pair % points.length]]],
  )
  rest.forEach((pair, i) => (linkOfPair[pair] = first.length + i))
  return { predicted: joinPredictions([ofFirst, await predict(points, rest)]), linkOfPair }
}
