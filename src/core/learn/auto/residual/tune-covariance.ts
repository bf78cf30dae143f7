import { type Covariance, Kriging } from './kriging'
import { NeighbourFinder } from './neighbours'
import { type FieldLayout, POINT, POINT_WIDTH } from './support'
import { createRng } from '../../../common/random'
import { minimise } from '../../../common/regress/search'

/** The validation groups of each point's two ends. A far group of −1 is a surveyed site, which is not left out. */
export interface PointGroups {
  near: Int32Array
  far: Int32Array
}

const CASES = 1000
/** The field must explain this share of the variance, untuned, to be worth tuning. */
const WORTH_TUNING = 0.01

export interface Case {
  neighbours: Int32Array
  point: number
}

function startFor({ spacingM }: FieldLayout): Covariance {
  const variances = { directional: 0.2, place: 0.05, pair: 0.35, nugget: 0.3 }
  const reaches = { directionalM: 4 * spacingM, placeM: 3 * spacingM, pairNearM: 10 * spacingM, pairFarM: 5 * spacingM }
  return { ...variances, ...reaches, directionalRad: 0.5, state: 0.3, device: 0.6 }
}

/** Points predicted from the others. Most lose their whole groups, as a new position would; the rest only themselves. */
export function drawCases({
  layout,
  points,
  groups,
  seed,
}: {
  layout: FieldLayout
  points: Float32Array
  groups: PointGroups
  seed: number
}): Case[] {
  const finder = new NeighbourFinder(layout, points)
  const rng = createRng(seed)
  const count = points.length / POINT_WIDTH
  return Array.from({ length: Math.min(CASES, count) }, (_, i) => {
    const point = count > CASES ? rng.index(count) : i
    const isNew = (id: number): boolean =>
      groups.near[id] !== groups.near[point] && (groups.far[point] < 0 || groups.far[id] !== groups.far[point])
    const admits = i % 4 === 0 ? (id: number): boolean => id !== point : isNew
    return {
      neighbours: finder.ids.slice(0, finder.find(points, point * POINT_WIDTH, groups.far[point] < 0, admits)),
      point,
    }
  })
}

export interface TuningTask {
  layout: FieldLayout
  points: Float32Array
  cases: Case[]
  of: 'residual' | 'plain'
}

/** The covariance that best predicts left-out points, or null where neighbours tell nothing of each other. */
export function tuneCovariance({ layout, points, cases, of }: TuningTask): Covariance | null {
  const column = of === 'residual' ? POINT.residual : POINT.plain
  const kriging = new Kriging(points)
  const sumsFor = (covariance: Covariance): Record<string, number> => {
    const sums = { products: 0, predicted: 1e-9, measured: 1e-9, squares: 1e-9, scaledSquares: 1e-9, logVariances: 0 }
    kriging.setCovariances(covariance)
    for (const { neighbours, point } of cases) {
      kriging.setNeighbours(neighbours, neighbours.length)
      kriging.setQuery(points, point * POINT_WIDTH)
      kriging.solve(0)
      const predicted = kriging.estimate(column)
      const measured = points[point * POINT_WIDTH + column]
      sums.products += predicted * measured
      sums.predicted += predicted ** 2
      sums.measured += measured ** 2
      sums.squares += (measured - predicted) ** 2
      sums.scaledSquares += (measured - predicted) ** 2 / kriging.variance
      sums.logVariances += Math.log(kriging.variance)
    }
    return sums
  }

  // The plain residual must not lean on the LOS states, which the map has fitted to these very links.
  const start = { ...startFor(layout), ...(of === 'plain' && { state: 0 }) }
  const { products, predicted, measured } = sumsFor(start)
  const correlation = products / Math.sqrt(predicted * measured)
  if (correlation < Math.max(Math.sqrt(WORTH_TUNING), 2 / Math.sqrt(cases.length))) return null
  return minimise(start, [2.5, 2, 1.5], (trial) => {
    const { squares, scaledSquares, logVariances } = sumsFor(trial)
    // The residual's covariance also gives the spread, so it is judged by likelihood, with its scale left to calibration.
    return of === 'residual' ? Math.log(scaledSquares) + logVariances / cases.length : Math.log(squares)
  })
}
