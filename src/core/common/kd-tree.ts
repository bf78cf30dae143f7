import { allRows, sharedArray } from './arrays'

/** Points reordered into an implicit k-d tree. It is plain data, so threads can share it. */
export interface KdTree {
  dimensions: number
  /** The points in tree order, one axis after another. */
  coordinates: Float32Array
  /** Each point's index in the input. */
  ids: Int32Array
  /** Node n (children 2n and 2n + 1) splits its range in the middle. Its row has the axis and the value. */
  splits: Float32Array
  /** Each node's least values along `MOST_AXES`, then its greatest. */
  boxes: Float32Array
}

/** assembly/nearest.ts relies on both. */
export const MOST_AXES = 8
const LEAF_SIZE = 16

/** Reorders `ids` and `keys` so that the key at `nth` is the one a sort would put there (Hoare's select). */
function select(keys: Float32Array, ids: Int32Array, nth: number, left: number, right: number): void {
  while (left < right) {
    const pivot = keys[nth]
    let i = left
    let j = right
    while (i <= j) {
      while (keys[i] < pivot) i++
      while (keys[j] > pivot) j--
      if (i > j) break
      const key = keys[i]
      const id = ids[i]
      keys[i] = keys[j]
      ids[i++] = ids[j]
      keys[j] = key
      ids[j--] = id
    }
    if (j < nth) left = i
    if (nth < i) right = j
  }
}

/** Writes the boxes of a node and of all below it. */
function enclose(tree: KdTree, node: number, start: number, end: number): void {
  const { coordinates, dimensions, boxes, ids } = tree
  const width = 2 * MOST_AXES
  const isLeaf = end - start <= LEAF_SIZE
  if (!isLeaf) {
    enclose(tree, 2 * node, start, (start + end) >> 1)
    enclose(tree, 2 * node + 1, (start + end) >> 1, end)
  }
  for (let axis = 0; axis < dimensions; axis++) {
    const left = 2 * node * width + axis
    let low = isLeaf ? Infinity : Math.min(boxes[left], boxes[left + width])
    let high = isLeaf ? -Infinity : Math.max(boxes[left + MOST_AXES], boxes[left + width + MOST_AXES])
    for (let i = start; isLeaf && i < end; i++) {
      const value = coordinates[axis * ids.length + i]
      if (value < low) low = value
      if (value > high) high = value
    }
    boxes[node * width + axis] = low
    boxes[node * width + MOST_AXES + axis] = high
  }
}

/** The axis along which some of the points in a range lie furthest apart. */
function widestAxis(points: Float32Array, dimensions: number, ids: Int32Array, start: number, end: number): number {
  const stride = Math.ceil((end - start) / 24)
  let widest = 0
  let widestSpan = -1
  for (let axis = 0; axis < dimensions; axis++) {
    let low = Infinity
    let high = -Infinity
    for (let i = start; i < end; i += stride) {
      const value = points[ids[i] * dimensions + axis]
      if (value < low) low = value
      if (value > high) high = value
    }
    if (high - low > widestSpan) {
      widest = axis
      widestSpan = high - low
    }
  }
  return widest
}

function split(tree: KdTree, points: Float32Array, keys: Float32Array, node: number, start: number, end: number): void {
  if (end - start <= LEAF_SIZE) return
  const { dimensions, ids, splits } = tree
  const axis = widestAxis(points, dimensions, ids, start, end)
  const middle = (start + end) >> 1
  for (let i = start; i < end; i++) keys[i] = points[ids[i] * dimensions + axis]
  select(keys, ids, middle, start, end - 1)
  splits[2 * node] = axis
  splits[2 * node + 1] = keys[middle]
  split(tree, points, keys, 2 * node, start, middle)
  split(tree, points, keys, 2 * node + 1, middle, end)
}

/** Ordering the points is most of the work, so it can be kept, and given back with the same points. */
export type KdOrder = Pick<KdTree, 'ids' | 'splits'>

export function buildKdTree(points: Float32Array, dimensions: number, order?: KdOrder): KdTree {
  if (dimensions > MOST_AXES) throw new RangeError(`A k-d tree has at most ${MOST_AXES} axes.`)
  const count = points.length / dimensions
  const nodes = 2 ** Math.ceil(Math.log2(count / LEAF_SIZE + 1) + 1)
  const isOrdered = order?.ids.length === count && order.splits.length === 2 * nodes
  const { ids, splits } = isOrdered ? order : { ids: allRows(count), splits: sharedArray(Float32Array, 2 * nodes) }
  const coordinates = new Float32Array(points.length)
  const boxes = new Float32Array(2 * MOST_AXES * nodes)
  const tree = { dimensions, coordinates, ids, splits, boxes }
  if (!isOrdered) split(tree, points, new Float32Array(count), 1, 0, count)
  for (let i = 0; i < count; i++) {
    for (let axis = 0; axis < dimensions; axis++) coordinates[axis * count + i] = points[ids[i] * dimensions + axis]
  }
  enclose(tree, 1, 0, count)
  return tree
}
