import { instantiate, layOut, type WasmLoops } from '../../../common/wasm'
import { WASM_BASE64 } from './rays-wasm'

/** The exports of assembly/rays.ts, where each is described. Addresses are in bytes. */
export interface RayLoops extends WasmLoops {
  setRays(address: number, paddingRay: number): void
  setBox(x: number, y: number, cos: number, sin: number, halfUM: number, halfVM: number, heightM: number): void
  gatherCell(
    entries: number,
    floors: number,
    length: number,
    rayCount: number,
    heightM: number,
    stamps: number,
    stamp: number,
    ids: number,
    count: number,
  ): number
  sift(ids: number, count: number, flip: 0 | 15, pack: number): number
  listFree(ids: number, count: number, blockers: number, out: number): number
  packRays(ids: number, count: number, packs: number): number
  blockedWeight(packs: number, end: number): number
  price(packs: number, end: number, ofRoof: boolean, fromM: number, perBin: number, bins: number, steps: number): void
}

let lastLoops: WeakRef<RayLoops> | undefined

/**
 * Lays out regions of the given sizes in the loops' memory, and returns their addresses. A thread's chains run one
 * after another, so they share one memory, and a new layout ends the last. It is freed when none is left.
 */
export function allocateRegions<Name extends string>(
  bytes: Record<Name, number>,
): { loops: RayLoops; at: Record<Name, number> } {
  const loops = lastLoops?.deref() ?? instantiate<RayLoops>(WASM_BASE64)
  lastLoops = new WeakRef(loops)
  return { loops, at: layOut(loops, bytes) }
}
