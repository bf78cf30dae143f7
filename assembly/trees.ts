// AssemblyScript: the sum of boosted trees, for a batch of rows. `npm run build:wasm` compiles it.
// src/core/common/regress/predict-trees.ts lays out the memory, and `treesSchema` says how the trees are stored.

function child(node: usize, row: usize, features: usize, thresholds: usize): usize {
  const value = load<f32>(row + (usize(load<u8>(features + node)) << 2))
  return 2 * node + usize(value > load<f32>(thresholds + (node << 2)))
}

function addLeaf(sum: usize, leaves: usize, node: usize): void {
  store<f64>(sum, load<f64>(sum) + f64(load<f32>(leaves + (node << 2))))
}

/** Adds one tree to the sums. Each step waits for the last, so four rows are walked abreast, past the end if need be. */
export function addTree(
  features: usize,
  thresholds: usize,
  leaves: usize,
  depth: i32,
  rows: usize,
  rowBytes: usize,
  sums: usize,
  count: usize,
): void {
  const ofNodes = leaves - (4 << depth)
  for (let sum = sums, row = rows; sum < sums + 8 * count; sum += 32, row += 4 * rowBytes) {
    let a: usize = 1
    let b: usize = 1
    let c: usize = 1
    let d: usize = 1
    for (let level = 0; level < depth; level++) {
      a = child(a, row, features, thresholds)
      b = child(b, row + rowBytes, features, thresholds)
      c = child(c, row + 2 * rowBytes, features, thresholds)
      d = child(d, row + 3 * rowBytes, features, thresholds)
    }
    addLeaf(sum, ofNodes, a)
    addLeaf(sum + 8, ofNodes, b)
    addLeaf(sum + 16, ofNodes, c)
    addLeaf(sum + 24, ofNodes, d)
  }
}
