/** Points reordered into an implicit k-d tree. It is plain data, so threads can share it. */
export interface KdTree {
  dimensions: number
  /** The points in tree order. */
  coordinates: Float32Array
  /** Each point's index in the input. */
  ids: Int32Array
  /** Node n (children 2n and 2n + 1) splits its range in the middle, along this axis and at this value. */
  splitAxis: Uint8Array
  splitValue: Float32Array
}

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

export function buildKdTree(points: Float32Array, dimensions: number): KdTree {
  const count = points.length / dimensions
  const ids = new Int32Array(count).map((_, i) => i)
  const keys = new Float32Array(count)
  const nodes = 2 ** Math.ceil(Math.log2(count / LEAF_SIZE + 1) + 1)
  const splitAxis = new Uint8Array(nodes)
  const splitValue = new Float32Array(nodes)

  function widestAxis(start: number, end: number): number {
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

  function split(node: number, start: number, end: number): void {
    if (end - start <= LEAF_SIZE) return
    const axis = widestAxis(start, end)
    const middle = (start + end) >> 1
    for (let i = start; i < end; i++) keys[i] = points[ids[i] * dimensions + axis]
    select(keys, ids, middle, start, end - 1)
    splitAxis[node] = axis
    splitValue[node] = keys[middle]
    split(2 * node, start, middle)
    split(2 * node + 1, middle, end)
  }

  split(1, 0, count)
  const coordinates = new Float32Array(points.length)
  for (let i = 0; i < count; i++) {
    for (let axis = 0; axis < dimensions; axis++)
      coordinates[i * dimensions + axis] = points[ids[i] * dimensions + axis]
  }
  return { dimensions, coordinates, ids, splitAxis, splitValue }
}

export interface NeighbourSearch {
  /** After `find`: the neighbours, nearest first. */
  readonly ids: Int32Array
  readonly squaredDistances: Float64Array
  /** Finds the nearest points to the one at `points[offset]` that `admits` lets in, and returns how many. */
  find(points: ArrayLike<number>, offset: number, admits?: (id: number) => boolean): number
}

export function createNeighbourSearch(tree: KdTree, wanted: number): NeighbourSearch {
  const { dimensions, coordinates, splitAxis, splitValue } = tree
  const ids = new Int32Array(wanted)
  const squaredDistances = new Float64Array(wanted)
  const query = new Float64Array(dimensions)
  // The query's distance to the current node's box, by axis (Arya and Mount's incremental bound).
  const gaps = new Float64Array(dimensions)
  let filter: ((id: number) => boolean) | undefined
  let found = 0

  function scanLeaf(start: number, end: number): void {
    for (let i = start; i < end; i++) {
      let squared = 0
      for (let axis = 0; axis < dimensions; axis++) {
        const difference = coordinates[i * dimensions + axis] - query[axis]
        squared += difference * difference
      }
      if (squared >= squaredDistances[wanted - 1] || (filter && !filter(tree.ids[i]))) continue
      let slot = found < wanted ? found++ : wanted - 1
      for (; slot > 0 && squaredDistances[slot - 1] > squared; slot--) {
        squaredDistances[slot] = squaredDistances[slot - 1]
        ids[slot] = ids[slot - 1]
      }
      squaredDistances[slot] = squared
      ids[slot] = tree.ids[i]
    }
  }

  function descend(node: number, start: number, end: number, bound: number): void {
    if (end - start <= LEAF_SIZE) return scanLeaf(start, end)
    const axis = splitAxis[node]
    const middle = (start + end) >> 1
    const gap = query[axis] - splitValue[node]
    if (gap < 0) descend(2 * node, start, middle, bound)
    else descend(2 * node + 1, middle, end, bound)
    const gapBefore = gaps[axis]
    const farBound = bound - gapBefore * gapBefore + gap * gap
    if (farBound >= squaredDistances[wanted - 1]) return
    gaps[axis] = gap
    if (gap < 0) descend(2 * node + 1, middle, end, farBound)
    else descend(2 * node, start, middle, farBound)
    gaps[axis] = gapBefore
  }

  return {
    ids,
    squaredDistances,
    find(points, offset, admits) {
      for (let axis = 0; axis < dimensions; axis++) query[axis] = points[offset + axis]
      squaredDistances.fill(Infinity)
      filter = admits
      found = 0
      descend(1, 0, tree.ids.length, 0)
      return found
    },
  }
}
