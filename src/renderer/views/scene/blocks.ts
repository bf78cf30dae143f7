import { quantile } from '../../../core/common/math'
import { centreOfCell } from '../../../core/plan/maps/extent'
import type { GroundGrid } from '../../../core/world/types'
import { LOWEST_SHOWN_M, type Heights } from './obstacles'
import { groundZ, type Stage } from './stage'

/** Neighbouring cells under one level roof. */
export interface Block {
  cells: number[]
  /** In the scene's z. */
  roofZ: number
  /** Above the ground. Both are the median of its cells. */
  heightM: number
  heightSdM: number
}

/** Two roofs are one if they differ by less than this share of the lower one's height, or by under `LEAST_STEP_M`. */
const STEP_SHARE = 0.2
const LEAST_STEP_M = 1.5
/** A sliver that is this many times as tall as its neighbours is a mast or a tower, and not their rim. */
const TOWER_RATIO = 1.5
const NONE = -1

/** The up to eight cells around one. */
export function cellsAround({ columns, rows }: GroundGrid, cell: number): number[] {
  const [column, row] = [cell % columns, Math.floor(cell / columns)]
  const around: number[] = []
  for (let y = Math.max(0, row - 1); y <= Math.min(rows - 1, row + 1); y++) {
    for (let x = Math.max(0, column - 1); x <= Math.min(columns - 1, column + 1); x++) {
      if (x !== column || y !== row) around.push(y * columns + x)
    }
  }
  return around
}

/** Labels each standing cell with its roof. The most alike neighbours join first, for as long as their means stay alike. */
function mergeRoofs({ grid: { columns }, heightM }: Heights, topsZ: Float32Array): Int32Array {
  const parents = Int32Array.from(heightM, (height, cell) => (height >= LOWEST_SHOWN_M ? cell : NONE))
  const rootOf = (cell: number): number => {
    while (parents[cell] !== cell) cell = parents[cell] = parents[parents[cell]]
    return cell
  }
  const pairs: { a: number; b: number; stepM: number }[] = []
  parents.forEach((parent, a) => {
    for (const b of (a + 1) % columns ? [a + 1, a + columns] : [a + columns]) {
      if (parent !== NONE && parents[b] > NONE) pairs.push({ a, b, stepM: Math.abs(topsZ[a] - topsZ[b]) })
    }
  })
  const [counts, meanZ, meanM] = [heightM.map(() => 1), topsZ.slice(), heightM.slice()]
  for (const pair of pairs.sort((one, other) => one.stepM - other.stepM)) {
    const [a, b] = [rootOf(pair.a), rootOf(pair.b)]
    const mostStepM = Math.max(LEAST_STEP_M, STEP_SHARE * Math.min(meanM[a], meanM[b]))
    if (a === b || Math.abs(meanZ[a] - meanZ[b]) > mostStepM) continue
    parents[b] = a
    counts[a] += counts[b]
    for (const means of [meanZ, meanM]) means[a] += ((means[b] - means[a]) * counts[b]) / counts[a]
  }
  return parents.map((parent, cell) => (parent === NONE ? NONE : rootOf(cell)))
}

/**
 * A cell that a wall crosses has a height between the roof's and the street's, and such cells make ribs. So each cell of
 * a roof that is nowhere two cells wide joins whichever is nearer in height: a wide roof beside it, or the ground.
 */
function absorbRims({ grid, heightM }: Heights, topsZ: Float32Array, labels: Int32Array): Int32Array {
  const { columns } = grid
  const isCorner = (label: number, cell: number): boolean =>
    label !== NONE && (cell + 1) % columns > 0 && [1, columns, columns + 1].every((by) => labels[cell + by] === label)
  const wide = new Set(labels.filter(isCorner))
  return labels.map((label, cell) => {
    if (label === NONE || wide.has(label)) return label
    const around = cellsAround(grid, cell)
    const stepM = (other: number): number => Math.abs(topsZ[other] - topsZ[cell])
    const [nearest] = around.filter((other) => wide.has(labels[other])).sort((a, b) => stepM(a) - stepM(b))
    if (nearest === undefined || heightM[cell] > TOWER_RATIO * heightM[nearest]) return label
    const isOnStreet = around.some((other) => labels[other] === NONE)
    if (stepM(nearest) <= heightM[cell]) return labels[nearest]
    return isOnStreet ? NONE : label
  })
}

/** The obstacles of a height map as level roofs, the lowest first. None stands on unknown ground. */
export function blocksOf(heights: Heights, stage: Stage): Block[] {
  const topsZ = heights.heightM.map((heightM, cell) => {
    const { x, y } = centreOfCell(heights.grid, cell)
    return heightM + groundZ(stage, x, y)
  })
  const groups = new Map<number, number[]>()
  absorbRims(heights, topsZ, mergeRoofs(heights, topsZ)).forEach((label, cell) => {
    if (label === NONE) return
    if (!groups.has(label)) groups.set(label, [])
    groups.get(label)?.push(cell)
  })
  const blocks = [...groups.values()].map((cells) => {
    const [roofZ, heightM, heightSdM] = [topsZ, heights.heightM, heights.heightSdM].map((values) =>
      quantile(
        cells.map((cell) => values[cell]),
        0.5,
      ),
    )
    return { cells, roofZ, heightM, heightSdM }
  })
  return blocks.sort((one, other) => one.roofZ - other.roofZ)
}
