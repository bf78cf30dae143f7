import { z } from 'zod'
import { instantiate, layOut, type WasmLoops } from '../../../common/wasm'
import { WASM_BASE64 } from './covariance-wasm'

/** A patch of ground, or a query, as its site sees it. */
export const PATCH = {
  /** From the site. */
  x: 0,
  y: 1,
  z: 2,
  /** The same, as a unit vector. */
  towardX: 3,
  towardY: 4,
  towardZ: 5,
  /** The devices at the site and at the other end, or −1. */
  cell: 6,
  handset: 7,
} as const
export const PATCH_WIDTH = 8

const positive = z.number().positive()

/** The covariance of two gains at one site. Each part fades as (1 + d)⁻², as in the local residual. */
export const siteCovarianceSchema = z.object({
  /** Shadowing that all of a mast's cells share. */
  shared: positive,
  sharedM: positive,
  /** What is a cell's own, and what is that cell's on one handset: each has its own pocket, antennas and day. */
  cell: positive,
  handset: positive,
  ownM: positive,
  /** The antenna's pattern, and the long shadows of what stands near the site. */
  directional: positive,
  directionalM: positive,
  directionalRad: positive,
  /** A patch's own error, and the part of a single reading's that averaging removes. */
  nugget: positive,
  fading: positive,
  /** Under its main beam a mast's level stops rising, as if it were this many times as high again. */
  overhead: positive,
})
export type SiteCovariance = z.infer<typeof siteCovarianceSchema>

/** Writes a patch from its offset to the site. */
export function writePatch(
  out: Float32Array,
  at: number,
  offsetM: ArrayLike<number>,
  cell: number,
  handset: number,
): void {
  const rangeM = Math.sqrt(offsetM[0] ** 2 + offsetM[1] ** 2 + offsetM[2] ** 2) + 1e-6
  for (let axis = 0; axis < 3; axis++) {
    out[at + PATCH.x + axis] = offsetM[axis]
    out[at + PATCH.towardX + axis] = offsetM[axis] / rangeM
  }
  out[at + PATCH.cell] = cell
  out[at + PATCH.handset] = handset
}

/** What the law's exponent multiplies. With `overhead`, this is the range under a cosecant-squared pattern. */
export const logRangeDb = ({ overhead }: SiteCovariance, patches: Float32Array, at: number): number =>
  5 * Math.log10(1 + patches[at] ** 2 + patches[at + 1] ** 2 + (1 + overhead ** 2) * patches[at + 2] ** 2)

/** The variances of a cell's level and of a handset's on that cell, as shares of the variance on any handset. */
const LEVELS = { cell: 0.3, handset: 0.05 }

/** The exports of assembly/site-covariance.ts, where each is described. */
interface CovarianceLoops extends WasmLoops {
  covary(count: number, out: number): void
  weigh(count: number): number
}

/** That module's memory, in floats. */
const QUERY = 16
const PACKS = 32
const PACK_WIDTH = 4 * (PATCH_WIDTH + 1)

/** The covariances of queries with the patches of one site at a time. A query is a row of `PATCH`. */
export class PatchCovariances {
  private readonly loops = instantiate<CovarianceLoops>(WASM_BASE64)
  private floats = new Float32Array(0)
  private count = 0
  private rowAt = 0

  load(covariance: SiteCovariance, patches: Float32Array, weights?: Float32Array): void {
    const count = (this.count = patches.length / PATCH_WIDTH)
    const packsBytes = 4 * PACK_WIDTH * Math.ceil(count / 4)
    this.rowAt = layOut(this.loops, { packs: packsBytes, row: 4 * count }, 4 * PACKS).row
    const floats = (this.floats = new Float32Array(this.loops.memory.buffer))
    const { shared, sharedM, directional, directionalM, directionalRad, cell, handset, ownM } = covariance
    const levels = [LEVELS.cell, LEVELS.handset].map((share) => share * (shared + cell + directional))
    const common = [shared, 1 / sharedM, directional, 1 / directionalM, 1 / directionalRad]
    floats.set([...common, cell, handset, 1 / ownM, ...levels])
    floats.fill(0, PACKS, PACKS + packsBytes / 4)
    for (let i = 0; i < count; i++) {
      const at = PACKS + (i >> 2) * PACK_WIDTH + (i & 3)
      for (let field = 0; field < PATCH_WIDTH; field++) floats[at + 4 * field] = patches[i * PATCH_WIDTH + field]
      if (weights) floats[at + 4 * PATCH_WIDTH] = weights[i]
    }
  }

  /** With the first `count` patches. The next call overwrites them. */
  row(queries: Float32Array, at: number, count: number): Float32Array {
    this.ask(queries, at)
    this.loops.covary(count, this.rowAt)
    return this.floats.subarray(this.rowAt / 4, this.rowAt / 4 + count)
  }

  /** The sum over all patches, each times its weight. */
  weighed(query: Float32Array): number {
    this.ask(query, 0)
    return this.loops.weigh(this.count)
  }

  private ask(queries: Float32Array, at: number): void {
    for (let field = 0; field < PATCH_WIDTH; field++) this.floats[QUERY + field] = queries[at + field]
  }
}
