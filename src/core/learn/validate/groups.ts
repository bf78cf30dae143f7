import { buildKdTree } from '../../common/kd-tree'
import { NeighbourSearch } from '../../common/nearest'
import { quantile } from '../../common/math'
import type { Bounds, DeviceIds } from '../../world/types'

/** One end's links, grouped so that what a group shares can't leak into its own test. */
export interface EndGroups {
  /** `fixed` ends are where the planner will ask again, so they are never held out. */
  kind: 'fixed' | 'positions' | 'blocks' | 'stretches'
  /** The side of a block. */
  sizeM: number
  count: number
  /** How many spots the end stood on, whatever the groups. */
  places: number
  ofLink: Int32Array
  /** A link of each group. */
  firstLink: number[]
}

/** Fewer places than this can't spare one for a test. */
const MIN_GROUPS = 5
const POSITION_M = 0.5
const BLOCKS_ACROSS = 20

/** Groups ends by the ground square they stand in; a UAV's altitudes over one spot stay together. */
export function groupBySquare(ends: Float64Array, bounds: Bounds, sizeM: number): Omit<EndGroups, 'kind' | 'places'> {
  const columns = Math.floor((bounds.maxX - bounds.minX) / sizeM) + 1
  const groupOfSquare = new Map<number, number>()
  const ofLink = new Int32Array(ends.length / 3)
  const firstLink: number[] = []
  for (let link = 0; link < ofLink.length; link++) {
    const row = Math.floor((ends[3 * link + 1] - bounds.minY) / sizeM)
    const square = row * columns + Math.floor((ends[3 * link] - bounds.minX) / sizeM)
    let group = groupOfSquare.get(square)
    if (group === undefined) groupOfSquare.set(square, (group = firstLink.push(link) - 1))
    ofLink[link] = group
  }
  return { sizeM, count: firstLink.length, ofLink, firstLink }
}

/** Whether places lie along routes or in clumps: far closer to each other than a uniform scatter would put them. */
function isClustered(ends: Float64Array, places: number[], bounds: Bounds): boolean {
  const points = new Float32Array(2 * places.length)
  places.forEach((link, i) => points.set([ends[3 * link] - bounds.minX, ends[3 * link + 1] - bounds.minY], 2 * i))
  // The 4th neighbour (after the point itself), so that a close pair is no clump.
  const search = new NeighbourSearch(buildKdTree(points, 2), 5)
  const distancesM: number[] = []
  for (let i = 0; i < places.length; i += Math.ceil(places.length / 500)) {
    search.find(points, 2 * i)
    distancesM.push(Math.sqrt(search.squaredDistances[4]))
  }
  const [widthM, depthM] = [bounds.maxX - bounds.minX, bounds.maxY - bounds.minY]
  // A drive along one straight road fills its thin bounds, and is a route all the same.
  const areaM2 = Math.max(widthM * depthM, Math.max(widthM, depthM) ** 2 / 4)
  const uniformM = Math.sqrt((3.67 * areaM2) / (Math.PI * places.length)) // median of a Poisson scatter
  return quantile(distancesM, 0.5) < 0.45 * uniformM
}

export function groupEnd(ends: Float64Array, bounds: Bounds): EndGroups {
  const squares = groupBySquare(ends, bounds, POSITION_M)
  const positions = { ...squares, places: squares.count }
  if (positions.count < MIN_GROUPS) return { ...positions, kind: 'fixed' }
  if (!isClustered(ends, positions.firstLink, bounds)) return { ...positions, kind: 'positions' }
  const spanM = (bounds.maxX - bounds.minX + bounds.maxY - bounds.minY) / 2
  const blocks = groupBySquare(ends, bounds, Math.max(5, Number((spanM / BLOCKS_ACROSS).toPrecision(1))))
  return { ...blocks, places: positions.count, kind: blocks.count < MIN_GROUPS ? 'fixed' : 'blocks' }
}

/** Whether each named device stays in one group, as masts do. */
export function staysPut(groups: EndGroups, ids: DeviceIds | null): boolean {
  if (!ids) return false
  const groupOfId = new Int32Array(ids.names.length).fill(-1)
  return ids.index.every((id, link) => {
    if (id >= 0 && groupOfId[id] < 0) groupOfId[id] = groups.ofLink[link]
    return id >= 0 && groupOfId[id] === groups.ofLink[link]
  })
}
