import { z } from 'zod'
import { buildKdTree, type KdOrder, type KdTree } from '../../../common/kd-tree'
import { NeighbourSearch } from '../../../common/nearest'
import { float32Array, int32Array } from '../../../common/schema'
import { type FieldLayout, POINT, POINT_WIDTH } from './support'

export const MAX_NEIGHBOURS = 44
/** A radian of direction counts as this many spacings of position. */
const SPACINGS_PER_RAD = 5
/** Two devices at one site are at least this many spacings apart. */
const SPACINGS_PER_DEVICE = 30
/** How many are links to much the same far end. At a surveyed site, its own links count most. */
const TO_SAME_END = { atSite: 34, elsewhere: 18 }

const orderSchema = z.object({ ids: int32Array, splits: float32Array }).optional()
/** A model keeps these, since finding them again would take as long as a small map. */
export const ordersSchema = z.object({ sameEnd: orderSchema, sameDevice: orderSchema, sameDirection: orderSchema })
type Orders = z.infer<typeof ordersSchema>

/** Links as points of a space, in which neighbours are searched for. Each axis is a field of `POINT`, and its scale. */
type Embedding = [field: number, scale: number][]

const vector = (first: number, scale: number): Embedding => [0, 1, 2].map((axis) => [first + axis, scale])

/** Two kinds of neighbour matter: links to much the same far end, and links from close by in much the same direction. */
function embeddingsOf({ spacingM }: FieldLayout): Record<keyof Orders, Embedding> {
  const [x, y, z] = vector(POINT.nearX, 1)
  const sameEnd = [x, y, ...vector(POINT.farX, 1), z]
  return {
    sameEnd,
    // A mast's other cells would take most of the places, and leave a cell's own links only those of the nearest street.
    sameDevice: [...sameEnd, [POINT.device, SPACINGS_PER_DEVICE * spacingM]],
    sameDirection: [x, y, ...vector(POINT.towardX, SPACINGS_PER_RAD * spacingM), [POINT.pLos, 2 * spacingM]],
  }
}

/** The points in one embedding. Its tree is built when it is first searched. */
class Space {
  private tree: KdTree | undefined
  private readonly searches: NeighbourSearch[] = []
  private readonly fields: Int32Array
  private readonly scales: Float64Array
  private readonly query: Float32Array
  private readonly isTaken: Uint8Array

  constructor(
    embedding: Embedding,
    private readonly points: Float32Array,
    private readonly known: KdOrder | undefined,
  ) {
    this.fields = Int32Array.from(embedding, ([field]) => field)
    this.scales = Float64Array.from(embedding, ([, scale]) => scale)
    this.query = new Float32Array(embedding.length)
    this.isTaken = new Uint8Array(points.length / POINT_WIDTH)
  }

  get order(): KdOrder {
    const { ids, splits } = (this.tree ??= this.build())
    return { ids, splits }
  }

  /** Adds those of the `wanted` nearest points that are not among the first `count` of `ids`, and returns the new count. */
  addNearest(
    ids: Int32Array,
    count: number,
    wanted: number,
    from: Float32Array,
    at: number,
    admits?: (id: number) => boolean,
  ): number {
    const search = (this.searches[wanted] ??= new NeighbourSearch((this.tree ??= this.build()), wanted))
    this.embed(from, at, this.query, 0)
    const { isTaken } = this
    const before = count
    for (let slot = 0; slot < before; slot++) isTaken[ids[slot]] = 1
    for (let i = 0, found = search.find(this.query, 0, admits); i < found; i++)
      if (!isTaken[search.ids[i]]) ids[count++] = search.ids[i]
    for (let slot = 0; slot < before; slot++) isTaken[ids[slot]] = 0
    return count
  }

  private embed(from: Float32Array, at: number, out: Float32Array, offset: number): void {
    const { fields, scales } = this
    for (let axis = 0; axis < fields.length; axis++) out[offset + axis] = scales[axis] * from[at + fields[axis]]
  }

  private build(): KdTree {
    const [count, axes] = [this.points.length / POINT_WIDTH, this.fields.length]
    const embedded = new Float32Array(count * axes)
    for (let i = 0; i < count; i++) this.embed(this.points, i * POINT_WIDTH, embedded, i * axes)
    return buildKdTree(embedded, axes, this.known)
  }
}

export class NeighbourFinder {
  /** After `find`: indices of points. */
  readonly ids = new Int32Array(MAX_NEIGHBOURS)
  private readonly sameEnd: Space
  private readonly sameDevice: Space
  private readonly sameDirection: Space

  constructor(layout: FieldLayout, points: Float32Array, orders: Orders = {}) {
    const { sameEnd, sameDevice, sameDirection } = embeddingsOf(layout)
    this.sameEnd = new Space(sameEnd, points, orders.sameEnd)
    this.sameDevice = layout.byDevice ? new Space(sameDevice, points, orders.sameDevice) : this.sameEnd
    this.sameDirection = new Space(sameDirection, points, orders.sameDirection)
  }

  get orders(): Orders {
    const { sameEnd, sameDevice, sameDirection } = this
    return {
      sameEnd: sameEnd.order,
      sameDirection: sameDirection.order,
      ...(sameDevice !== sameEnd && { sameDevice: sameDevice.order }),
    }
  }

  /** The links to much the same far end come first, the nearest first of all. */
  find(points: Float32Array, at: number, isAtSite: boolean, admits?: (id: number) => boolean): number {
    const same = isAtSite ? TO_SAME_END.atSite : TO_SAME_END.elsewhere
    const space = isAtSite && points[at + POINT.device] >= 0 ? this.sameDevice : this.sameEnd
    const count = space.addNearest(this.ids, 0, same, points, at, admits)
    return this.sameDirection.addNearest(this.ids, count, MAX_NEIGHBOURS - same, points, at, admits)
  }
}
