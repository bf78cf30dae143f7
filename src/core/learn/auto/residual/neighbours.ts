import { buildKdTree, createNeighbourSearch, type NeighbourSearch } from '../../../common/kd-tree'
import { type FieldLayout, POINT, POINT_WIDTH } from './support'

export const MAX_NEIGHBOURS = 44
/** A radian of direction counts as this many spacings of position. */
const SPACINGS_PER_RAD = 5
const DIMENSIONS = 6

type Embedding = (points: Float32Array, at: number, out: Float32Array, offset: number) => void

/** Two kinds of neighbour matter: links to much the same far end, and links from close by in much the same direction. */
function embeddings({ spacingM, farIsFixed }: FieldLayout): { embed: Embedding; wanted: number }[] {
  const sameFarEnd: Embedding = (points, at, out, offset) => {
    out[offset] = points[at + POINT.nearX]
    out[offset + 1] = points[at + POINT.nearY]
    for (let axis = 0; axis < 3; axis++) out[offset + 2 + axis] = points[at + POINT.farX + axis]
    out[offset + 5] = points[at + POINT.nearZ]
  }
  const sameDirection: Embedding = (points, at, out, offset) => {
    out[offset] = points[at + POINT.nearX]
    out[offset + 1] = points[at + POINT.nearY]
    for (let axis = 0; axis < 3; axis++)
      out[offset + 2 + axis] = SPACINGS_PER_RAD * spacingM * points[at + POINT.towardX + axis]
    out[offset + 5] = 2 * spacingM * points[at + POINT.pLos]
  }
  // A fixed site is asked about again, so its own links count most; a UAV is asked about where it never was.
  const toSameEnd = farIsFixed ? 34 : 18
  return [
    { embed: sameFarEnd, wanted: toSameEnd },
    { embed: sameDirection, wanted: MAX_NEIGHBOURS - toSameEnd },
  ]
}

export class NeighbourFinder {
  /** After `find`: indices of points. */
  readonly ids = new Int32Array(MAX_NEIGHBOURS)
  private readonly searches: { embed: Embedding; search: NeighbourSearch }[]
  private readonly query = new Float32Array(DIMENSIONS)

  constructor(layout: FieldLayout, points: Float32Array) {
    const count = points.length / POINT_WIDTH
    this.searches = embeddings(layout).map(({ embed, wanted }) => {
      const embedded = new Float32Array(count * DIMENSIONS)
      for (let i = 0; i < count; i++) embed(points, i * POINT_WIDTH, embedded, i * DIMENSIONS)
      return { embed, search: createNeighbourSearch(buildKdTree(embedded, DIMENSIONS), wanted) }
    })
  }

  find(points: Float32Array, at: number, admits?: (id: number) => boolean): number {
    let count = 0
    for (const { embed, search } of this.searches) {
      embed(points, at, this.query, 0)
      const before = count
      for (let i = 0, found = search.find(this.query, 0, admits); i < found; i++) {
        let slot = 0
        while (slot < before && this.ids[slot] !== search.ids[i]) slot++
        if (slot === before) this.ids[count++] = search.ids[i]
      }
    }
    return count
  }
}
