import { allRows, thinRows } from '../../common/arrays'
import { buildKdTree } from '../../common/kd-tree'
import { NeighbourSearch } from '../../common/nearest'
import { mean, quantile } from '../../common/math'
import { createRng } from '../../common/random'
import { boundsOfEnds } from '../../world/links'
import { type EndGroups, groupBySquare } from './groups'

const ANGLES = 18
const QUERIES = 1500
const MOST_POINTS = 20_000
/** Blocks are tried at these shares of the survey's width. Ground further off than the largest is no part of its map. */
const SHARES = [1 / 80, 1 / 40, 1 / 20, 1 / 14, 1 / 10]
const LEAST_BLOCKS = 25
/** A survey this many times as long as it is wide is of one road, and so is its map. */
const ROAD_ASPECT = 2.5
const STRETCHES = 20
/** Stretches are held out if the route comes back: the others are then not much further off than pixels are. */
const STRETCH_TOLERANCE = 3

/** Some links' ends on the ground, from the corner of the smallest box that holds them, with its longer side first. */
function alignedPoints(ends: Float64Array, rows: Int32Array): { points: Float32Array; sidesM: number[] } {
  const along = (rad: number): Float64Array => {
    const [cos, sin] = [Math.cos(rad), Math.sin(rad)]
    const values = Float64Array.from(rows, (link) => ends[3 * link] * cos + ends[3 * link + 1] * sin)
    const least = values.reduce((a, b) => Math.min(a, b))
    return values.map((value) => value - least)
  }
  const boxes = Array.from({ length: ANGLES }, (_, step) =>
    [step, step + ANGLES]
      .map((steps) => along((steps * Math.PI) / 2 / ANGLES))
      .map((values) => ({ values, sideM: values.reduce((a, b) => Math.max(a, b)) }))
      .sort((a, b) => b.sideM - a.sideM),
  )
  const axes = boxes.reduce((a, b) => (b[0].sideM * b[1].sideM < a[0].sideM * a[1].sideM ? b : a))
  const points = new Float32Array(2 * rows.length).map((_, i) => axes[i % 2].values[i >> 1])
  return { points, sidesM: axes.map(({ sideM }) => sideM) }
}

/** Whether rows that follow each other lie together, as along a drive. */
function isRoute(ends: Float64Array, spanM: number): boolean {
  const stepsM = Float64Array.from(thinRows(allRows(ends.length / 3 - 1), QUERIES), (link) =>
    Math.hypot(ends[3 * link + 3] - ends[3 * link], ends[3 * link + 4] - ends[3 * link + 1]),
  )
  return quantile(stepsM, 0.5) < spanM / 10
}

/**
 * The groups whose links, once held out, are as far from the others as a map's pixels are from them all:
 * nearest-neighbour distance matching, after Linnenbrink et al. (2024). A survey with holes is tested across holes,
 * and one road that was driven many times is tested on other passes. `rows` are the links of one site.
 */
export function matchGaps(ends: Float64Array, rows: Int32Array, usual: EndGroups, seed: number): EndGroups {
  const count = ends.length / 3
  const kept = thinRows(rows, MOST_POINTS)
  const { points, sidesM } = alignedPoints(ends, kept)
  const spanM = mean(sidesM)
  const search = new NeighbourSearch(buildKdTree(points, 2), 1)
  const gapM = (from: Float32Array, at: number, admits?: (id: number) => boolean): number =>
    search.find(from, at, admits) > 0 ? Math.sqrt(search.squaredDistances[0]) : spanM

  const rng = createRng(seed)
  const pixels = new Float32Array(2 * QUERIES).map((_, i) => rng.uniform() * sidesM[i % 2])
  const pixelGapsM = Array.from({ length: QUERIES }, (_, i) => gapM(pixels, 2 * i))
  const wantedM = mean(pixelGapsM.filter((each) => each < spanM * Math.max(...SHARES)))
  const mismatchOf = ({ ofLink }: EndGroups): number => {
    const gapsM = Float64Array.from(thinRows(allRows(kept.length), QUERIES), (i) =>
      gapM(points, 2 * i, (other) => ofLink[kept[other]] !== ofLink[kept[i]]),
    )
    return Math.log(mean(gapsM) / wantedM)
  }

  if (rows.length === count && sidesM[0] > ROAD_ASPECT * sidesM[1] && isRoute(ends, spanM)) {
    const ofLink = allRows(count).map((link) => Math.floor((link * STRETCHES) / count))
    const firstLink = Array.from({ length: STRETCHES }, (_, group) => ofLink.indexOf(group))
    const stretches: EndGroups = { ...usual, kind: 'stretches', count: STRETCHES, ofLink, firstLink }
    if (mismatchOf(stretches) < Math.log(STRETCH_TOLERANCE)) return stretches
  }
  // Routes are in blocks already, and most of their map is far from any.
  if (usual.kind === 'blocks') return usual
  const everywhere = boundsOfEnds(ends)
  const blocks = SHARES.map((share) => Number((spanM * share).toPrecision(1)))
    .filter((sizeM) => sizeM > usual.sizeM)
    .map((sizeM): EndGroups => ({ ...usual, ...groupBySquare(ends, everywhere, sizeM), kind: 'blocks' }))
    .filter((groups) => groups.count >= LEAST_BLOCKS)
  return [usual, ...blocks]
    .map((groups) => ({ groups, mismatch: Math.abs(mismatchOf(groups)) }))
    .reduce((best, each) => (each.mismatch < best.mismatch ? each : best)).groups
}
