import { RAYS_WASM_BASE64 } from './rays-wasm'

/** The exports of assembly/rays.ts, where each is described. Addresses are in bytes. */
export interface RayLoops {
  memory: { buffer: ArrayBuffer; grow(pages: number): number }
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

// Every runtime has these, but their types come only with the DOM's, which the core doesn't use.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object
  Instance: new (module: object) => { exports: RayLoops }
}
declare const atob: (base64: string) => string

const PAGE_BYTES = 65_536
let compiled: object | undefined
let lastLoops: WeakRef<RayLoops> | undefined

/**
 * Lays out regions of the given sizes in the loops' memory, and returns their addresses. A thread's chains run one
 * after another, so they share one memory, and a new layout ends the last. It is freed when none is left.
 */
export function allocateRegions<Name extends string>(
  bytes: Record<Name, number>,
): { loops: RayLoops; at: Record<Name, number> } {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(RAYS_WASM_BASE64), (character) => character.charCodeAt(0)))
  const loops = lastLoops?.deref() ?? new WebAssembly.Instance(compiled).exports
  lastLoops = new WeakRef(loops)
  const at = { ...bytes }
  let end = 0
  for (const name in bytes) {
    at[name] = end
    // Whole cache lines, and one more for vector loads that run past the end.
    end += 64 * Math.ceil(bytes[name] / 64) + 64
  }
  const missingBytes = end - loops.memory.buffer.byteLength
  if (missingBytes > 0) loops.memory.grow(Math.ceil(missingBytes / PAGE_BYTES))
  return { loops, at }
}
