import { cellCount } from '../geo/grid'
import { blocks, type Box, LEVEL, RAY_PER_RISE, RAY_WEIGHT, RAY_WIDTH } from './box'
import type { RayIndex } from './rays'

/** Room in `active` for the points that `addPoint` puts after the rays. */
const SPARE_RAYS = 512

/** Keeps, in place, those of the first `count` ids whose ray the box does (1) or doesn't (0) block. */
function sift(ids: Int32Array, count: number, box: Box, rays: Float32Array, wanted: number): number {
  let left = 0
  for (let i = 0; i < count; i++) {
    const id = ids[i]
    ids[left] = id
    left += 1 ^ wanted ^ blocks(box, rays, id * RAY_WIDTH)
  }
  return left
}

/** Which rays the current obstacles block. A ray's weight is the log-odds that it is clear, so blocking it costs that. */
export class Scene {
  readonly blockers: Uint16Array
  /** Only the first `usedRays` take part: they are in random order, so that is a fair sample. */
  usedRays = 0
  /** The log-likelihood, less that of a scene with nothing in it. */
  score = NaN
  /** What `focus` found: a copy of the rays that a move can change, side by side for the cache. */
  active = new Float32Array(0)
  activeEnd = 0
  private readonly nearby: Int32Array
  private nearbyCount = 0
  private readonly kept: Int32Array
  private readonly cells: Int32Array
  private readonly seenAt: Int32Array
  private gathers = 0

  constructor(
    readonly rays: Float32Array,
    readonly weights: Float32Array,
    private readonly index: RayIndex,
  ) {
    this.blockers = new Uint16Array(weights.length)
    this.nearby = new Int32Array(weights.length + 1)
    this.kept = new Int32Array(weights.length + 1)
    this.seenAt = new Int32Array(weights.length)
    this.cells = new Int32Array(cellCount(index.grid))
  }

  /** Lists those of the first `rayCount` rays that could touch `reach`. */
  gather(reach: Box, rayCount = this.usedRays): void {
    const { grid, start, ray, floorM } = this.index
    const { nearby, seenAt, weights, cells } = this
    const stamp = ++this.gathers
    const roofM = Math.ceil(reach.heightM) | 0
    let count = 0
    for (let i = reach.listCells(grid, cells) - 1; i >= 0; i--) {
      for (let entry = start[cells[i]], end = start[cells[i] + 1]; entry < end; entry++) {
        const id = ray[entry]
        if (id >= rayCount) break
        // Written without branches, which would be mispredicted half the time.
        const fresh = +(floorM[entry] < roofM) & +(seenAt[id] !== stamp)
        nearby[count] = id
        seenAt[id] ^= (seenAt[id] ^ stamp) & -fresh
        count += fresh & +(weights[id] !== 0)
      }
    }
    this.nearbyCount = count
  }

  /** Of the gathered rays, keeps those that nothing blocks and that meet `outer` but miss `inner`. */
  focus(outer: Box, inner: Box | null): void {
    const { nearby, nearbyCount, blockers, rays, weights } = this
    const needed = (nearbyCount + SPARE_RAYS) * RAY_WIDTH
    if (this.active.length < needed) this.active = new Float32Array(2 * needed)
    const { active, kept } = this
    let count = 0
    for (let i = 0; i < nearbyCount; i++) {
      kept[count] = nearby[i]
      count += +(blockers[nearby[i]] === 0)
    }
    count = sift(kept, count, outer, rays, 1)
    if (inner) count = sift(kept, count, inner, rays, 0)
    let end = 0
    for (let i = 0; i < count; i++, end += RAY_WIDTH) {
      const at = kept[i] * RAY_WIDTH
      for (let k = 0; k < RAY_WIDTH; k++) active[end + k] = rays[at + k]
      active[end + RAY_WEIGHT] = weights[kept[i]]
    }
    this.activeEnd = end
  }

  /** Adds to the active rays a ground point that costs `weight` to build on. */
  addPoint(x: number, y: number, weight: number): void {
    const { active, activeEnd } = this
    if (activeEnd === active.length) return
    active[activeEnd] = x
    active[activeEnd + 1] = y
    for (let k = 2; k < RAY_WEIGHT; k++) active[activeEnd + k] = 0
    active[activeEnd + RAY_WEIGHT] = weight
    active[activeEnd + RAY_PER_RISE] = LEVEL
    this.activeEnd += RAY_WIDTH
  }

  /** What a box would add to the score, counting the active rays only. */
  activeScore(box: Box): number {
    const { active, activeEnd } = this
    let score = 0
    for (let at = 0; at < activeEnd; at += RAY_WIDTH) {
      score -= active[at + RAY_WEIGHT] * blocks(box, active, at)
    }
    return score
  }

  /** Puts in a box that lies within the reach last gathered, and returns the rays it blocks. */
  place(box: Box): Int32Array {
    const blocked = this.nearby.slice(0, sift(this.nearby, this.nearbyCount, box, this.rays, 1))
    this.nearbyCount = 0
    this.block(blocked)
    return blocked
  }

  block(blocked: Int32Array): void {
    const { blockers, weights } = this
    let change = 0
    for (let i = 0; i < blocked.length; i++) change -= weights[blocked[i]] * +(blockers[blocked[i]]++ === 0)
    this.score += change
  }

  /** Takes an obstacle out, and returns how much it had added to the score. */
  unblock(blocked: Int32Array): number {
    const { blockers, weights } = this
    let support = 0
    for (let i = 0; i < blocked.length; i++) support -= weights[blocked[i]] * +(--blockers[blocked[i]] === 0)
    this.score -= support
    return support
  }
}
