import { clamp, quantileOfSorted } from '../../common/math'
import { createRng, shuffledIndices } from '../../common/random'
import { classOf, type Histogram, type Pair, type Scatter } from './types'

/** The smallest of 1, 2, 5, 10, 20 … (at any power of ten) that is at least `size`. */
export function roundStep(size: number): number {
  const decade = 10 ** Math.floor(Math.log10(size))
  return decade * ([1, 2, 5].find((step) => step * decade >= size) ?? 10)
}

const MOST_BINS = 60

/** Counts the finite values by class. The outermost thousandth falls in the end bins, so it can't squash the rest. */
export function histogramByClass(values: Float32Array, pLos: Float32Array): Histogram | null {
  const sorted = values.filter(Number.isFinite).sort()
  if (sorted.length === 0) return null
  const [low, high] = [0.0005, 0.9995].map((share) => quantileOfSorted(sorted, share))
  const width = roundStep(Math.max(high - low, 0.1) / MOST_BINS)
  const from = Math.floor(low / width) * width
  const bins = Math.floor((high - from) / width) + 1
  const counts = { los: Array<number>(bins).fill(0), nlos: Array<number>(bins).fill(0) }
  values.forEach((value, link) => {
    if (Number.isFinite(value)) counts[classOf(pLos[link])][clamp(Math.floor((value - from) / width), 0, bins - 1)]++
  })
  return { from, width, ...counts }
}

const MOST_POINTS = 1500

/** Samples at random, since every n-th row of a survey would follow its route or its list of UEs. */
export function thinnedScatter(pLos: Float32Array, pairOf: (index: number) => Pair): Scatter {
  const scatter: Scatter = { los: [], nlos: [], links: 0 }
  for (const index of shuffledIndices(pLos.length, createRng(1))) {
    const [x, y] = pairOf(index)
    if (!Number.isFinite(x + y) || scatter.links++ >= MOST_POINTS) continue
    scatter[classOf(pLos[index])].push([Math.round(10 * x) / 10, Math.round(10 * y) / 10])
  }
  return scatter
}

/** Round edges that cut the values into at most `groups` groups of similar size. */
export function roundEdges(values: ArrayLike<number>, groups: number): number[] {
  const sorted = Float64Array.from(values).sort()
  const edges = Array.from({ length: groups - 1 }, (_, i) => {
    const edge = quantileOfSorted(sorted, (i + 1) / groups)
    const step = roundStep(edge / 20)
    return Number((Math.round(edge / step) * step).toPrecision(6))
  })
  return [...new Set(edges)].filter((edge) => edge > sorted[0] && edge <= sorted[sorted.length - 1])
}
