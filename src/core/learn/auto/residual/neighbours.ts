import { buildKdTree } from '../../../common/kd-tree'
import { NeighbourSearch } from '../../../common/nearest'
import { type FieldLayout, POINT, POINT_WIDTH } from './support'

export const MAX_NEIGHBOURS = 44
/** A radian of direction counts as this many spacings of position. */
const SPACINGS_PER_RAD = 5
const DIMENSIONS = 6
/** How many are links to much the same far end. At a surveyed site, its own links count most. */
const TO_SAME_END = { atSite: 34, elsewhere: 18 }

type Embedding = (points: Float32Array, at: number, out: Float32Array, offset: number) => void

/** Two kinds of neighbour matter: links to much the same far end, and links from close by in much the same direction. */
function embeddings({ spacingM }: FieldLayout): Embedding[] {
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
  return [sameFarEnd, sameDirection]
}

export class NeighbourFinder {
  /** After `find`: indices of points. */
  readonly ids = new Int32Array(MAX_NEIGHBOURS)
  private readonly searches: { embed: Embedding; atSite: NeighbourSearch; elsewhere: NeighbourSearch }[]
  private readonly query = new Float32Array(DIMENSIONS)

  constructor(layout: FieldLayout, points: Float32Array) {
    const count = points.length / POINT_WIDTH
    this.searches = embeddings(layout).map((embed, kind) => {
      const embedded = new Float32Array(count * DIMENSIONS)
      for (let i = 0; i < count; i++) embed(points, i * POINT_WIDTH, embedded, i * DIMENSIONS)
      const tree = buildKdTree(embedded, DIMENSIONS)
      const searchFor = (same: number): NeighbourSearch =>
        new NeighbourSearch(tree, kind === 0 ? same : MAX_NEIGHBOURS - same)
      return { embed, atSite: searchFor(TO_SAME_END.atSite), elsewhere: searchFor(TO_SAME_END.elsewhere) }
    })
  }

  find(points: Float32Array, at: number, isAtSite: boolean, admits?: (id: number) => boolean): number {
    let count = 0
    for (const { embed, atSite, elsewhere } of this.searches) {
      const search = isAtSite ? atSite : elsewhere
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
