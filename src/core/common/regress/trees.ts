import { z } from 'zod'
import { indicesWhere } from '../arrays'
import { quantileOfSorted } from '../math'
import { createRng } from '../random'
import { float32Array, uint8Array } from '../schema'
import type { Design } from './linear'

/** Complete binary trees, end to end. In each, node n has children 2n and 2n + 1, and the root is node 1. */
export const treesSchema = z.object({
  depth: z.number().int().min(1).max(12),
  feature: uint8Array,
  /** A row goes right if its feature is above this. */
  threshold: float32Array,
  leaf: float32Array,
})
export type Trees = z.infer<typeof treesSchema>

const MOST_TREES = 150
const DEPTH = 6
const LEARNING_RATE = 0.08
const BINS = 32
/** Shrinks a leaf as if it held this much more weight at zero. */
const LEAF_RIDGE = 30
const LEAST_LEAF_WEIGHT = 20
/** Boosting stops after this many trees in a row that don't help the rows they were not grown on. */
const PATIENCE = 6

interface Binned {
  bins: Uint8Array
  /** The upper edges, `BINS` per feature. */
  edges: Float32Array
}

function binRows({ values, width }: Design, rows: Int32Array): Binned {
  const bins = new Uint8Array(rows.length * width)
  const edges = new Float32Array(width * BINS)
  const stride = Math.ceil(rows.length / 4000)
  for (let k = 0; k < width; k++) {
    const sample = new Float32Array(Math.ceil(rows.length / stride)).map((_, i) => values[rows[i * stride] * width + k])
    sample.sort()
    for (let bin = 0; bin < BINS; bin++) edges[k * BINS + bin] = quantileOfSorted(sample, (bin + 1) / BINS)
    for (let i = 0; i < rows.length; i++) {
      const value = values[rows[i] * width + k]
      let bin = 0
      for (let step = BINS >> 1; step > 0; step >>= 1) if (value > edges[k * BINS + bin + step - 1]) bin += step
      bins[i * width + k] = bin
    }
  }
  return { bins, edges }
}

/** The split of one node that most lowers the squared error. `sums` holds weighted residual and weight, per bin. */
function bestSplit(sums: Float64Array, at: number, width: number): { feature: number; bin: number } {
  let total = 0
  let totalWeight = 0
  for (let bin = 0; bin < BINS; bin++) {
    total += sums[at + 2 * bin]
    totalWeight += sums[at + 2 * bin + 1]
  }
  const best = { feature: 0, bin: BINS }
  let bestGain = total ** 2 / (totalWeight + LEAF_RIDGE)
  for (let feature = 0; feature < width; feature++) {
    for (let bin = 0, left = 0, weight = 0; bin < BINS - 1; bin++) {
      left += sums[at + 2 * (feature * BINS + bin)]
      weight += sums[at + 2 * (feature * BINS + bin) + 1]
      if (weight < LEAST_LEAF_WEIGHT || totalWeight - weight < LEAST_LEAF_WEIGHT) continue
      const gain = left ** 2 / (weight + LEAF_RIDGE) + (total - left) ** 2 / (totalWeight - weight + LEAF_RIDGE)
      if (gain <= bestGain) continue
      bestGain = gain
      best.feature = feature
      best.bin = bin
    }
  }
  return best
}

/** Stochastic gradient boosting (Friedman, 2002) on histograms, for weighted least squares. Pure noise gets few trees or none. */
export function boostTrees(
  design: Design,
  rows: Int32Array,
  targets: Float32Array,
  weights: Float32Array,
  seed: number,
): Trees {
  const { width } = design
  const size = 1 << DEPTH
  const { bins, edges } = binRows(design, rows)
  const residual = Float32Array.from(rows, (row) => targets[row])
  const weight = Float32Array.from(rows, (row) => weights[row])
  const feature = new Uint8Array(MOST_TREES * size)
  const threshold = new Float32Array(MOST_TREES * size)
  const leaf = new Float32Array(MOST_TREES * size)
  const splitBin = new Uint8Array(size)
  const node = new Uint16Array(rows.length)
  const inBag = new Uint8Array(rows.length)
  const sums = new Float64Array(size * width * BINS)
  const bagShare = Math.min(0.5, 8000 / rows.length)
  const rng = createRng(seed)

  let kept = 0
  for (let tree = 0; tree < MOST_TREES && tree < kept + PATIENCE; tree++) {
    const base = tree * size
    for (let i = 0; i < rows.length; i++) inBag[i] = +(rng.uniform() < bagShare)
    node.fill(1)
    for (let first = 1; first < size; first *= 2) {
      sums.fill(0, 0, 2 * first * width * BINS)
      for (let i = 0; i < rows.length; i++) {
        if (inBag[i] === 0) continue
        const pull = weight[i] * residual[i]
        for (let k = 0, at = 2 * (node[i] - first) * width * BINS; k < width; k++, at += 2 * BINS) {
          sums[at + 2 * bins[i * width + k]] += pull
          sums[at + 2 * bins[i * width + k] + 1] += weight[i]
        }
      }
      for (let n = first; n < 2 * first; n++) {
        const split = bestSplit(sums, 2 * (n - first) * width * BINS, width)
        feature[base + n] = split.feature
        splitBin[n] = split.bin
        threshold[base + n] = split.bin === BINS ? Infinity : edges[split.feature * BINS + split.bin]
      }
      for (let i = 0; i < rows.length; i++) {
        node[i] = 2 * node[i] + +(bins[i * width + feature[base + node[i]]] > splitBin[node[i]])
      }
    }

    sums.fill(0, 0, 4 * size)
    for (let i = 0; i < rows.length; i++) {
      sums[2 * node[i]] += inBag[i] * weight[i] * residual[i]
      sums[2 * node[i] + 1] += inBag[i] * weight[i]
    }
    for (let n = size; n < 2 * size; n++)
      leaf[base + n - size] = (LEARNING_RATE * sums[2 * n]) / (sums[2 * n + 1] + LEAF_RIDGE)
    let outOfBagGain = 0
    for (let i = 0; i < rows.length; i++) {
      const step = leaf[base + node[i] - size]
      outOfBagGain += (1 - inBag[i]) * weight[i] * step * (2 * residual[i] - step)
      residual[i] -= step
    }
    if (outOfBagGain > 0) kept = tree + 1
  }
  const end = kept * size
  return { depth: DEPTH, feature: feature.slice(0, end), threshold: threshold.slice(0, end), leaf: leaf.slice(0, end) }
}

const MOST_BOOSTED_ROWS = 80_000

export interface BoostTask {
  design: Design
  targetDb: Float32Array
  weights: Float32Array
  seed: number
}

/** `boostTrees` on the rows that have some weight, or a sample of them. */
export function boostWeighted({ design, targetDb, weights, seed }: BoostTask): Trees {
  const rows = indicesWhere(weights.length, (row) => weights[row] > 0.02)
  const rng = createRng(seed)
  const sample = rows.filter(() => rng.uniform() * rows.length < MOST_BOOSTED_ROWS)
  return boostTrees(design, sample, targetDb, weights, seed)
}
