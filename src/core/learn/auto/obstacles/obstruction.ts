import { terrainClearChance } from '../../../world/terrain'
import { createTraversal, type Traversal } from '../../../world/traverse'
import type { Links, Terrain } from '../../../world/types'
import { crossing, entryHeightM, RAY_WIDTH } from './box'
import { type Ensemble, type IndexedEnsemble, indexEnsemble } from './ensemble'
import { outlineEntryHeightM } from './footprint'
import { atOrigin, groundOfCells, writeRay } from './rays'

/** What stands in a link's way. All but the first are means over the samples that block it, or 0 if none does. */
export const OBSTRUCTION = {
  /** The share of samples in which nothing does, times the chance that the terrain doesn't. */
  clearShare: 0,
  obstacles: 1,
  /** Of the path under roofs. */
  lengthM: 2,
  /** The most that a roof stands above the path. */
  depthM: 3,
  /** The bend that would take the path over every roof. */
  overRad: 4,
  /** The bend that would take it round the worst obstacle, by its roof or a side, whichever is less. */
  roundRad: 5,
  /** The bend that would take it past the sides of all of them. */
  besideRad: 6,
  /** From the lower end to the first obstacle. */
  firstM: 7,
  /** From the higher end to the last. */
  lastM: 8,
} as const

export const OBSTRUCTION_WIDTH = 9

/** Bends a small-angle estimate over, so that it never passes a quarter turn. */
const saturate = (rad: number): number => rad / (1 + rad / 1.5)

/** Traces links through every sample of an ensemble at once. */
export class ObstructionTracer {
  /** The link last traced, and the cells it crossed. */
  readonly ray = new Float32Array(RAY_WIDTH)
  readonly traversal: Traversal
  crossed = 0
  readonly samples: number
  readonly cellGroundM: Float32Array
  private readonly indexed: IndexedEnsemble
  private readonly perSample: Float64Array
  private readonly tracedAt: Int32Array
  private traces = 0
  private blocked = 0
  private groundM = NaN

  /** Unless `graded`, only `clearShare` is wanted, so a sample is done with at its first obstacle. */
  constructor(
    private readonly ensemble: Ensemble,
    private readonly graded: boolean,
    private readonly terrain: Terrain | null = null,
  ) {
    this.cellGroundM = groundOfCells(ensemble.grid, terrain)
    this.samples = ensemble.boxCounts.length
    this.indexed = indexEnsemble(ensemble)
    this.traversal = createTraversal(atOrigin(ensemble.grid))
    this.perSample = new Float64Array(ensemble.boxCounts.length * OBSTRUCTION_WIDTH)
    this.tracedAt = new Int32Array(this.indexed.topM.length)
  }

  /** Writes a link's `OBSTRUCTION` into `out`, from `offset` on. */
  trace(links: Links, link: number, out: Float32Array, offset: number): void {
    const { ray, tracedAt, perSample, ensemble, graded } = this
    const { boxes, sampleOfBox, topM, inCell } = this.indexed
    const { cells, enter, walk } = this.traversal
    const stamp = ++this.traces
    writeRay(links, link, ensemble.grid, ray, 0)
    this.groundM = Math.sqrt(ray[3] * ray[3] + ray[4] * ray[4]) + 1e-3
    this.crossed = walk(ray[0], ray[1], ray[0] + ray[3], ray[1] + ray[4])
    perSample.fill(0)
    this.blocked = 0
    for (let i = 0; i < this.crossed && (graded || this.blocked < this.samples); i++) {
      const lowestM = ray[2] + enter[i] * ray[5]
      const near = inCell[cells[i]]
      for (let k = 0; k < near.length && topM[near[k]] > lowestM; k++) {
        const obstacle = near[k]
        if (tracedAt[obstacle] === stamp) continue
        tracedAt[obstacle] = stamp
        if (obstacle >= boxes.length) {
          this.traceOutline(obstacle - boxes.length)
          continue
        }
        const sample = sampleOfBox[obstacle]
        if (!graded && perSample[sample * OBSTRUCTION_WIDTH + OBSTRUCTION.obstacles] > 0) continue
        const box = boxes[obstacle]
        const depthM = box.heightM - entryHeightM(box, ray, 0)
        if (!(depthM > 0)) continue
        const offAxisM = ((box.y - ray[1]) * ray[3] - (box.x - ray[0]) * ray[4]) / this.groundM
        const acrossU = Math.abs(box.sin * ray[3] - box.cos * ray[4]) * box.halfUM
        const acrossV = Math.abs(box.cos * ray[3] + box.sin * ray[4]) * box.halfVM
        const reachM = (acrossU + acrossV) / this.groundM
        this.record(sample, depthM, reachM - Math.abs(offAxisM))
      }
    }

    out.fill(0, offset, offset + OBSTRUCTION_WIDTH)
    const { blocked } = this
    for (let at = 0; graded && at < perSample.length; at += OBSTRUCTION_WIDTH) {
      if (perSample[at + OBSTRUCTION.obstacles] === 0) continue
      for (let k = 1; k < OBSTRUCTION_WIDTH; k++) out[offset + k] += perSample[at + k]
    }
    for (let k = 1; blocked > 0 && k < OBSTRUCTION_WIDTH; k++) out[offset + k] /= blocked
    out[offset + OBSTRUCTION.clearShare] = (1 - blocked / this.samples) * terrainClearChance(this.terrain, links, link)
  }

  private traceOutline(outline: number): void {
    const { ray } = this
    const { outlines, outlineHeightsM, boxCounts } = this.ensemble
    const entryM = outlineEntryHeightM(outlines[outline], ray, 0)
    if (entryM === Infinity) return
    const [ring] = outlines[outline]
    let leftM = 0
    let rightM = 0
    for (let i = 0; i < ring.length; i += 2) {
      const offAxisM = ((ring[i + 1] - ray[1]) * ray[3] - (ring[i] - ray[0]) * ray[4]) / this.groundM
      leftM = Math.max(leftM, offAxisM)
      rightM = Math.max(rightM, -offAxisM)
    }
    for (let sample = 0; sample < boxCounts.length; sample++) {
      const depthM = outlineHeightsM[sample * outlines.length + outline] - entryM
      if (depthM > 0) this.record(sample, depthM, Math.min(leftM, rightM))
    }
  }

  /** Adds the obstacle of the last `crossing` to a sample. `sideM` is how far the path is from its nearer side. */
  private record(sample: number, depthM: number, sideM: number): void {
    const { perSample: sums, groundM, ray } = this
    const at = sample * OBSTRUCTION_WIDTH
    const first = sums[at + OBSTRUCTION.obstacles]++ === 0
    if (first) this.blocked++
    if (!this.graded) return
    const enter = crossing[0]
    const leave = Math.min(crossing[1], enter + depthM / (ray[5] + 1e-6))
    const nearM = enter * groundM
    const farM = (1 - leave) * groundM
    // Small-angle bends at an edge that far from each end. They only need to rank paths, not to be true angles.
    const perM = 1 / (nearM + 2) + 1 / (farM + 2)
    sums[at + OBSTRUCTION.lengthM] += (leave - enter) * groundM
    const overRad = saturate(depthM * perM)
    const besideRad = saturate(sideM * perM)
    this.raise(at + OBSTRUCTION.depthM, depthM)
    this.raise(at + OBSTRUCTION.overRad, overRad)
    this.raise(at + OBSTRUCTION.besideRad, besideRad)
    this.raise(at + OBSTRUCTION.roundRad, Math.min(overRad, besideRad))
    if (first || nearM < sums[at + OBSTRUCTION.firstM]) sums[at + OBSTRUCTION.firstM] = nearM
    if (first || farM < sums[at + OBSTRUCTION.lastM]) sums[at + OBSTRUCTION.lastM] = farM
  }

  private raise(at: number, value: number): void {
    if (value > this.perSample[at]) this.perSample[at] = value
  }
}
