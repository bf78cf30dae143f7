import { instantiate, layOut, type WasmLoops } from '../../../common/wasm'
import { terrainClearChance } from '../../../world/terrain'
import { createTraversal, mostSteps, type Traversal } from '../../../world/traverse'
import type { Links, Terrain } from '../../../world/types'
import { crossing, RAY_WIDTH } from './box'
import { WASM_BASE64 } from './obstruction-wasm'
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

/** The exports of assembly/obstruction.ts, where each is described. Addresses are in bytes. */
interface ObstructionLoops extends WasmLoops {
  setEnsemble(
    packs: number,
    firstPacks: number,
    sampleOfBox: number,
    tracedAt: number,
    sums: number,
    samples: number,
  ): void
  setRay(x: number, y: number, z: number, dx: number, dy: number, dz: number, groundM: number): void
  record(sample: number, enter: number, exit: number, depthM: number, sideM: number): void
  traceBoxes(cells: number, enters: number, crossed: number, graded: boolean): number
  average(): void
}

/** The order in which that module keeps a sample's figures. */
const KEPT = (['depthM', 'overRad', 'roundRad', 'besideRad', 'obstacles', 'lengthM', 'firstM', 'lastM'] as const).map(
  (name) => OBSTRUCTION[name],
)

/** An ensemble in that module's memory. A thread has one memory, which holds the ensemble that it traced last. */
interface Loaded {
  indexed: IndexedEnsemble
  loops: ObstructionLoops
  at: Record<'cells' | 'enter', number>
  traversal: Traversal
  means: Float32Array
}
let loaded: Loaded | undefined

function load(ensemble: Ensemble, indexed: IndexedEnsemble): Loaded {
  if (loaded?.indexed === indexed) return loaded
  const loops = loaded?.loops ?? instantiate<ObstructionLoops>(WASM_BASE64)
  const { packs, firstPacks, sampleOfBox } = indexed
  const samples = ensemble.boxCounts.length
  const steps = mostSteps(ensemble.grid)
  const at = layOut(loops, {
    packs: packs.byteLength,
    firstPacks: firstPacks.byteLength,
    sampleOfBox: sampleOfBox.byteLength,
    tracedAt: sampleOfBox.byteLength,
    sums: 4 * KEPT.length * (samples + 2),
    cells: 4 * steps,
    enter: 8 * steps,
  })
  const { buffer } = loops.memory
  new Float32Array(buffer, at.packs).set(packs)
  new Int32Array(buffer, at.firstPacks).set(firstPacks)
  new Int32Array(buffer, at.sampleOfBox).set(sampleOfBox)
  new Int32Array(buffer, at.tracedAt, sampleOfBox.length).fill(0)
  loops.setEnsemble(at.packs, at.firstPacks, at.sampleOfBox, at.tracedAt, at.sums, samples)
  const traversal = createTraversal(
    atOrigin(ensemble.grid),
    new Int32Array(buffer, at.cells, steps),
    new Float64Array(buffer, at.enter, steps),
  )
  return (loaded = { indexed, loops, at, traversal, means: new Float32Array(buffer, at.sums, KEPT.length) })
}

/** Traces links through every sample of an ensemble at once. */
export class ObstructionTracer {
  /** The link last traced, and the cells it crossed. */
  readonly ray = new Float32Array(RAY_WIDTH)
  crossed = 0
  readonly samples: number
  readonly cellGroundM: Float32Array
  private readonly indexed: IndexedEnsemble
  private readonly tracedAt: Int32Array
  private traces = 0
  private groundM = NaN

  /** Unless `graded`, only `clearShare` is wanted, so a link is done with once every sample blocks it. */
  constructor(
    private readonly ensemble: Ensemble,
    private readonly graded: boolean,
    private readonly terrain: Terrain | null = null,
  ) {
    this.cellGroundM = groundOfCells(ensemble.grid, terrain)
    this.samples = ensemble.boxCounts.length
    this.indexed = indexEnsemble(ensemble)
    this.tracedAt = new Int32Array(ensemble.outlines.length)
  }

  /** It holds this tracer's last link until any tracer takes another. */
  get traversal(): Traversal {
    return load(this.ensemble, this.indexed).traversal
  }

  /** Writes a link's `OBSTRUCTION` into `out`, from `offset` on. */
  trace(links: Links, link: number, out: Float32Array, offset: number): void {
    const { ray, tracedAt, ensemble, graded } = this
    const { loops, at, traversal, means } = load(ensemble, this.indexed)
    const { cells, enter, walk } = traversal
    writeRay(links, link, ensemble.grid, ray, 0)
    this.groundM = Math.sqrt(ray[3] * ray[3] + ray[4] * ray[4]) + 1e-3
    this.crossed = walk(ray[0], ray[1], ray[0] + ray[3], ray[1] + ray[4])
    loops.setRay(ray[0], ray[1], ray[2], ray[3], ray[4], ray[5], this.groundM)

    const { outlineTopsM, outlinesByCell } = this.indexed
    const { start, entries } = outlinesByCell
    const stamp = ++this.traces
    for (let i = 0; i < this.crossed && entries.length > 0; i++) {
      const lowestM = ray[2] + enter[i] * ray[5]
      for (let k = start[cells[i]]; k < start[cells[i] + 1] && outlineTopsM[entries[k]] > lowestM; k++) {
        if (tracedAt[entries[k]] !== stamp) this.traceOutline(entries[k], loops)
        tracedAt[entries[k]] = stamp
      }
    }

    const blocked = loops.traceBoxes(at.cells, at.enter, this.crossed, graded)
    if (graded) loops.average()
    for (let k = 0; k < KEPT.length; k++) out[offset + KEPT[k]] = graded ? means[k] : 0
    out[offset + OBSTRUCTION.clearShare] = (1 - blocked / this.samples) * terrainClearChance(this.terrain, links, link)
  }

  private traceOutline(outline: number, loops: ObstructionLoops): void {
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
      if (depthM > 0) loops.record(sample, crossing[0], crossing[1], depthM, Math.min(leftM, rightM))
    }
  }
}
