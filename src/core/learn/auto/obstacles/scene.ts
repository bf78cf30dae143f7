import { cellCount } from '../../../world/grid'
import { type Box, LEVEL, RAY_PER_RISE, RAY_WEIGHT, RAY_WIDTH } from './box'
import type { RayIndex } from './rays'
import { allocateRegions, type RayLoops } from './simd'

/** Room after the rays for the points of `addPoint`. */
const SPARE_RAYS = 512
export const PRICE_BINS = 16

type Region = 'rays' | 'entries' | 'floors' | 'stamps' | 'blockers' | 'nearby' | 'free' | 'packs' | 'pack' | 'steps'

/** Which rays the current obstacles block. A ray's weight is the log-odds that it is clear, so blocking it costs that. */
export class Scene {
  readonly blockers: Uint16Array
  readonly weights: Float32Array
  /** Only the first `usedRays` take part: they are in random order, so that is a fair sample. */
  usedRays = 0
  /** The log-likelihood, less that of a scene with nothing in it. */
  score = NaN
  private readonly loops: RayLoops
  private readonly at: Record<Region, number>
  private readonly rays: Float32Array
  private readonly nearby: Int32Array
  private readonly free: Int32Array
  private readonly steps: Float32Array
  private readonly cells: Int32Array
  private nearbyCount = 0
  private points = 0
  private packsEnd = 0
  private stamp = 0

  constructor(
    rays: Float32Array,
    private readonly index: RayIndex,
  ) {
    const count = rays.length / RAY_WIDTH
    const room = count + SPARE_RAYS + 4
    const { loops, at } = allocateRegions<Region>({
      ...{ rays: 32 * room, entries: index.ray.byteLength, floors: index.floorM.byteLength, stamps: 4 * room },
      ...{
        blockers: 2 * room,
        nearby: 4 * room,
        free: 4 * room,
        packs: 32 * room,
        pack: 128,
        steps: 16 * (PRICE_BINS + 1),
      },
    })
    const { buffer } = loops.memory
    this.loops = loops
    this.at = at
    this.rays = new Float32Array(buffer, at.rays, room * RAY_WIDTH).fill(0)
    this.rays.set(rays)
    new Int32Array(buffer, at.entries, index.ray.length).set(index.ray)
    new Uint8Array(buffer, at.floors, index.floorM.length).set(index.floorM)
    new Int32Array(buffer, at.stamps, room).fill(0)
    this.blockers = new Uint16Array(buffer, at.blockers, count)
    this.nearby = new Int32Array(buffer, at.nearby, room)
    this.free = new Int32Array(buffer, at.free, room)
    this.steps = new Float32Array(buffer, at.steps, 4 * (PRICE_BINS + 1))
    this.weights = new Float32Array(count)
    this.cells = new Int32Array(cellCount(index.grid))
    loops.setRays(at.rays, room - 1)
  }

  /** Empties the scene, and from now on uses the first `rayCount` rays, with their weights times `scale`. */
  reset(weights: Float32Array, rayCount: number, scale: number): void {
    this.usedRays = rayCount
    this.score = 0
    this.blockers.fill(0)
    for (let ray = 0; ray < rayCount; ray++)
      this.rays[ray * RAY_WIDTH + RAY_WEIGHT] = this.weights[ray] = weights[ray] * scale
  }

  /** Lists those of the first `rayCount` rays that `reach` would block. */
  gather(reach: Box, rayCount = this.usedRays): void {
    const { loops, at, cells } = this
    const { grid, start, groundM } = this.index
    const stamp = ++this.stamp
    let count = 0
    for (let i = reach.listCells(grid, cells) - 1; i >= 0; i--) {
      const first = start[cells[i]]
      const length = start[cells[i] + 1] - first
      count = loops.gatherCell(
        at.entries + 4 * first,
        at.floors + first,
        length,
        rayCount,
        Math.max(0, reach.heightM - groundM[cells[i]]),
        at.stamps,
        stamp,
        at.nearby,
        count,
      )
    }
    this.aim(reach)
    this.nearbyCount = loops.sift(at.nearby, count, 0, at.pack)
    this.points = 0
  }

  /** Adds, for the next `focus`, a ground point that costs `weight` to build on. */
  addPoint(x: number, y: number, weight: number): void {
    if (this.points === SPARE_RAYS) return
    const at = (this.weights.length + this.points++) * RAY_WIDTH
    this.rays[at] = x
    this.rays[at + 1] = y
    this.rays[at + RAY_WEIGHT] = weight
    this.rays[at + RAY_PER_RISE] = LEVEL
  }

  /** Makes active the gathered rays that a move can change: those that nothing blocks and that miss `inner`. */
  focus(inner: Box | null): void {
    const { loops, at } = this
    let count = loops.listFree(at.nearby, this.nearbyCount, at.blockers, at.free)
    if (inner) {
      this.aim(inner)
      count = loops.sift(at.free, count, 15, at.pack)
    }
    for (let point = 0; point < this.points; point++) this.free[count++] = this.weights.length + point
    this.packsEnd = loops.packRays(at.free, count, at.packs)
  }

  /** What a box would add to the score, counting the active rays only. */
  activeScore(box: Box): number {
    this.aim(box)
    return -this.loops.blockedWeight(this.at.packs, this.packsEnd)
  }

  /**
   * Writes `activeScore` for the roof, or the box's length along u, at the middle of each bin of a window.
   * Each ray is blocked once that passes its own threshold, so one pass and a running sum price every value.
   */
  price(box: Box, of: 'roof' | 'wall', fromM: number, binM: number, scores: Float64Array): void {
    const { at, steps } = this
    this.aim(box)
    this.loops.price(at.packs, this.packsEnd, of === 'roof', fromM, 1 / binM, PRICE_BINS, at.steps)
    for (let bin = 0, running = 0; bin < PRICE_BINS; bin++) {
      scores[bin] = running += steps[4 * bin] + steps[4 * bin + 1] + steps[4 * bin + 2] + steps[4 * bin + 3]
    }
  }

  /** Puts in a box that lies within the reach last gathered, and returns the rays it blocks. */
  place(box: Box): Int32Array {
    this.aim(box)
    const blocked = this.nearby.slice(0, this.loops.sift(this.at.nearby, this.nearbyCount, 0, this.at.pack))
    this.nearbyCount = 0
    this.block(blocked)
    return blocked
  }

  block(blocked: Int32Array): void {
    this.score -= this.count(blocked, 1)
  }

  /** Takes an obstacle out, and returns how much it had added to the score. */
  unblock(blocked: Int32Array): number {
    const support = -this.count(blocked, -1)
    this.score -= support
    return support
  }

  /** Adds `change` to each ray's blockers, and sums the weights of the rays that have no other. */
  private count(blocked: Int32Array, change: 1 | -1): number {
    const { blockers, weights } = this
    const own = change < 0 ? 1 : 0
    let sum = 0
    for (let i = 0; i < blocked.length; i++) {
      const others = blockers[blocked[i]] - own
      blockers[blocked[i]] += change
      // 1 where there are no others, without a branch that would be mispredicted half the time.
      sum += weights[blocked[i]] * ((others - 1) >>> 31)
    }
    return sum
  }

  private aim(box: Box): void {
    this.loops.setBox(box.x, box.y, box.cos, box.sin, box.halfUM, box.halfVM, box.heightM)
  }
}
