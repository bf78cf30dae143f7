import { instantiate, layOut, type WasmLoops } from '../wasm'
import type { Design } from './linear'
import type { Trees } from './trees'
import { WASM_BASE64 } from './trees-wasm'

/** The export of assembly/trees.ts. Addresses are in bytes. */
interface TreeLoops extends WasmLoops {
  addTree(
    features: number,
    thresholds: number,
    leaves: number,
    depth: number,
    rows: number,
    rowBytes: number,
    sums: number,
    count: number,
  ): void
}

/** A multiple of four, and few enough to stay in the processor's nearest cache while every tree passes over them. */
const BATCH_ROWS = 128
let loops: TreeLoops | undefined

/** The sum of the trees, for each row of a design. */
export function predictTrees({ depth, feature, threshold, leaf }: Trees, { values, width }: Design): Float32Array {
  loops ??= instantiate<TreeLoops>(WASM_BASE64)
  const at = layOut(loops, {
    rows: 4 * width * BATCH_ROWS,
    sums: 8 * BATCH_ROWS,
    feature: feature.byteLength,
    threshold: threshold.byteLength,
    leaf: leaf.byteLength,
  })
  const { buffer } = loops.memory
  new Uint8Array(buffer, at.feature).set(feature)
  new Float32Array(buffer, at.threshold).set(threshold)
  new Float32Array(buffer, at.leaf).set(leaf)
  const rows = new Float32Array(buffer, at.rows)
  const sums = new Float64Array(buffer, at.sums, BATCH_ROWS)
  const out = new Float32Array(values.length / width)
  for (let start = 0; start < out.length; start += BATCH_ROWS) {
    const count = Math.min(BATCH_ROWS, out.length - start)
    rows.set(values.subarray(start * width, (start + count) * width))
    sums.fill(0)
    for (let base = 0; base < leaf.length; base += 1 << depth)
      loops.addTree(
        at.feature + base,
        at.threshold + 4 * base,
        at.leaf + 4 * base,
        depth,
        at.rows,
        4 * width,
        at.sums,
        count,
      )
    out.set(sums.subarray(0, count), start)
  }
  return out
}
