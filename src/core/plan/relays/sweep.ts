import { clamp } from '../../common/math'
import { cellAt, cellCount, forCellsIn, gridOver } from '../../world/grid'
import type { GroundGrid, Point3 } from '../../world/types'
import { altitudeLevels, nowhereToFly, type Airspace } from '../airspace'
import { areaM2Of, boundsAround, centreOfCell, longerSideM, roundSizeM } from '../maps/extent'
import type { Placement } from '../results'

export const SWEEP_LEVELS = 4
/** The first pass takes every fourth cell each way. Later ones halve that around its best. */
const COARSEST_STRIDE = 4
/** The first pass's size in predictions, unless that leaves too few spots on the ground or more than are of use. */
const FIRST_LINKS = 12_000
const FIRST_SPOTS = { least: 500, most: 1250 }

/** The positions that a search starts from: the centres of a grid's cells, at a few altitudes. */
export interface Lattice {
  grid: GroundGrid
  /** 1 where the UAV may stop at some altitude. */
  allowed: Uint8Array
  /** The cells from one of `first` to the next. */
  stride: number
  first: Point3[]
}

export function latticeOver(airspace: Airspace, linksPerPosition: number): Lattice {
  const { bounds, maxAltitudeM } = airspace
  const levels = altitudeLevels(airspace, SWEEP_LEVELS)
  const spots = clamp(FIRST_LINKS / (levels.length * linksPerPosition), FIRST_SPOTS.least, FIRST_SPOTS.most)
  const cellM = Math.max(1, Math.sqrt(areaM2Of(bounds) / spots) / COARSEST_STRIDE, longerSideM(bounds) / 1000)
  const grid = gridOver(bounds, roundSizeM(cellM))
  const allowed = new Uint8Array(cellCount(grid)).map((_, cell) =>
    Number(airspace.allows({ ...centreOfCell(grid, cell), z: maxAltitudeM })),
  )
  const cellsAt = (stride: number): number[] =>
    [...allowed.keys()].filter(
      (cell) =>
        allowed[cell] &&
        [cell % grid.columns, Math.floor(cell / grid.columns)].every((at) => at % stride === stride >> 1),
    )
  // Where little of the airspace is free, a finer pass costs no more.
  const stride = [1, 2].find((each) => cellsAt(each).length <= spots) ?? COARSEST_STRIDE
  const first = cellsAt(stride)
    .flatMap((cell) => levels.map((z) => ({ ...centreOfCell(grid, cell), z })))
    .filter(airspace.allows)
  if (first.length === 0) throw nowhereToFly(airspace)
  return { grid, allowed, stride, first }
}

/** The eight positions around one, at its altitude. */
export const ringAround = ({ x, y, z }: Point3, stepM: number): Point3[] =>
  [-1, 0, 1]
    .flatMap((east) => [-1, 0, 1].map((north) => ({ x: x + east * stepM, y: y + north * stepM, z })))
    .filter((_, i) => i !== 4)

/** The best score at each cell that was sampled. The others are interpolated from those within a stride. */
export function scoreMapOf(
  { grid, allowed, stride }: Lattice,
  scored: readonly (Point3 & { score: number })[],
): Placement['scoreMap'] {
  const sampled = new Float32Array(allowed.length).fill(NaN)
  for (const { x, y, score } of scored) {
    const cell = cellAt(grid, x, y)
    if (!(sampled[cell] >= score)) sampled[cell] = score
  }

  /** Bilinear between cells that are `cells` apart. A weight of 1 or more means that a cell has them all round. */
  function spread(cells: number): { sums: Float64Array; weights: Float64Array } {
    const [sums, weights] = [new Float64Array(allowed.length), new Float64Array(allowed.length)]
    const reachM = cells * grid.cellM
    sampled.forEach((score, cell) => {
      if (Number.isNaN(score)) return
      const from = centreOfCell(grid, cell)
      forCellsIn(grid, boundsAround([from], reachM), (near) => {
        const { x, y } = centreOfCell(grid, near)
        // The small part fills the rim, which has them on one side only.
        const weight = (1.001 - Math.abs(x - from.x) / reachM) * (1.001 - Math.abs(y - from.y) / reachM)
        sums[near] += weight * score
        weights[near] += weight
      })
    })
    return { sums, weights }
  }

  const [fine, coarse] = [spread(2), spread(stride)]
  const values = sampled.map((score, cell) => {
    const { sums, weights } = fine.weights[cell] >= 1 ? fine : coarse
    return allowed[cell] && Number.isNaN(score) ? sums[cell] / weights[cell] : score
  })
  return { grid, values }
}
