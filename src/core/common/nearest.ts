import { type KdTree, MOST_AXES } from './kd-tree'
import { WASM_BASE64 } from './nearest-wasm'
import { instantiate, layOut, type WasmLoops } from './wasm'

/** The exports of assembly/nearest.ts, where each is described. Addresses are in bytes. */
interface SearchLoops extends WasmLoops {
  setTree(coordinates: number, ids: number, boxes: number, splits: number, count: number, axes: number): void
  find(query: number, distances: number, places: number, most: number, isFull: boolean, filtered: boolean): number
}

const PARTS = ['coordinates', 'ids', 'boxes', 'splits'] as const
type TreeAddresses = Record<(typeof PARTS)[number], number>

/** A thread's searches share one memory, into which each tree is copied when it is first searched. */
interface Arena {
  loops: SearchLoops
  trees: WeakMap<KdTree, TreeAddresses>
  end: number
  largestBytes: number
  f32: Float32Array
  f64: Float64Array
  i32: Int32Array
}
let arena: Arena | undefined
let filter: ((id: number) => boolean) | undefined

/** Nothing in an arena is freed. It is dropped once it is past this size, and many times that of its largest tree. */
const ARENA = { leastBytes: 32 * 2 ** 20, trees: 6 }

const viewsOf = ({ memory: { buffer } }: SearchLoops): Pick<Arena, 'f32' | 'f64' | 'i32'> => ({
  f32: new Float32Array(buffer),
  f64: new Float64Array(buffer),
  i32: new Int32Array(buffer),
})

function arenaWithRoom(): Arena {
  if (arena && arena.end < Math.max(ARENA.leastBytes, ARENA.trees * arena.largestBytes)) return arena
  const loops = arena?.loops ?? instantiate<SearchLoops>(WASM_BASE64, { nearest: { admits: (id) => filter?.(id) } })
  return (arena = { loops, trees: new WeakMap(), end: 0, largestBytes: 0, ...viewsOf(loops) })
}

function reserve<Name extends string>(into: Arena, bytes: Record<Name, number>): Record<Name, number> {
  const { end, ...at } = layOut(into.loops, { ...bytes, end: 0 }, into.end)
  Object.assign(into, { end, largestBytes: Math.max(into.largestBytes, end - into.end) }, viewsOf(into.loops))
  return at as Record<Name, number>
}

function copyTree(into: Arena, tree: KdTree): TreeAddresses {
  const at = reserve(into, Object.fromEntries(PARTS.map((part) => [part, tree[part].byteLength])) as TreeAddresses)
  for (const part of PARTS) (part === 'ids' ? into.i32 : into.f32).set(tree[part], at[part] / 4)
  into.trees.set(tree, at)
  return at
}

/** Finds the nearest points in a tree. A query that is near the last one, as a map's pixels are, is quicker. */
export class NeighbourSearch {
  /** After `find`: the neighbours, nearest first. */
  readonly ids: Int32Array
  readonly squaredDistances: Float64Array
  private home: { arena: Arena; at: TreeAddresses & Record<'query' | 'distances' | 'places', number> } | undefined
  private found = 0

  constructor(
    private readonly tree: KdTree,
    private readonly wanted: number,
  ) {
    this.ids = new Int32Array(wanted)
    this.squaredDistances = new Float64Array(wanted)
  }

  /** Finds the nearest points to the one at `points[offset]` that `admits` lets in, and returns how many. */
  find(points: Float32Array, offset: number, admits?: (id: number) => boolean): number {
    const { tree, wanted, ids, squaredDistances } = this
    const home = this.home && this.home.arena === arena ? this.home : this.moveIn()
    const { at } = home
    const { loops, f32, f64, i32 } = home.arena
    for (let axis = 0; axis < MOST_AXES; axis++)
      f32[(at.query >>> 2) + axis] = axis < tree.dimensions ? points[offset + axis] : 0
    filter = admits
    loops.setTree(at.coordinates, at.ids, at.boxes, at.splits, tree.ids.length, tree.dimensions)
    const found = loops.find(at.query, at.distances, at.places, wanted, this.found === wanted, admits !== undefined)
    filter = undefined
    for (let i = 0; i < found; i++) {
      ids[i] = tree.ids[i32[(at.places >>> 2) + i]]
      squaredDistances[i] = f64[(at.distances >>> 3) + i]
    }
    if (found < wanted) squaredDistances.fill(Infinity, found)
    return (this.found = found)
  }

  private moveIn(): NonNullable<NeighbourSearch['home']> {
    const into = arenaWithRoom()
    const ofTree = into.trees.get(this.tree) ?? copyTree(into, this.tree)
    const own = reserve(into, { query: 4 * MOST_AXES, distances: 8 * this.wanted, places: 4 * this.wanted })
    this.found = 0
    return (this.home = { arena: into, at: { ...ofTree, ...own } })
  }
}
