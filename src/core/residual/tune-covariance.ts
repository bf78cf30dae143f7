import { allocateNeighbourhood, type Covariance, Kriging, measureNeighbourhood, type Neighbourhood } from './kriging'
import { NeighbourFinder } from './neighbours'
import { type Layout, POINT, POINT_WIDTH } from './support'
import { createRng } from '../common/random'

/** The validation groups of each point's two ends. A far group of −1 is a fixed site, which is never left out. */
export interface PointGroups {
  near: Int32Array
  far: Int32Array
}

const CASES = 1500
/** The field must explain this share of the variance, untuned, to be worth tuning. */
const WORTH_TUNING = 0.01

interface Case {
  neighbourhood: Neighbourhood
  residual: number
}

function startFor({ spacingM }: Layout): Covariance {
  return {
    ...{ directional: 0.25, directionalM: 4 * spacingM, directionalRad: 0.7, place: 0.1, placeM: 3 * spacingM },
    ...{ pair: 0.25, pairNearM: 8 * spacingM, pairFarM: 8 * spacingM, state: 0.5, device: 0.2, nugget: 0.4 },
  }
}

/** Points predicted from the others. Most lose their whole groups, as a new position would; the rest only themselves. */
function drawCases(layout: Layout, points: Float32Array, groups: PointGroups, seed: number): Case[] {
  const finder = new NeighbourFinder(layout, points)
  const rng = createRng(seed)
  const count = points.length / POINT_WIDTH
  return Array.from({ length: Math.min(CASES, count) }, (_, i) => {
    const point = count > CASES ? rng.index(count) : i
    const isNew = (id: number): boolean =>
      groups.near[id] !== groups.near[point] && (groups.far[point] < 0 || groups.far[id] !== groups.far[point])
    const admits = i % 4 === 0 ? (id: number): boolean => id !== point : isNew
    const neighbourhood = allocateNeighbourhood(finder.find(points, point * POINT_WIDTH, admits))
    measureNeighbourhood(points, finder.ids, points, point * POINT_WIDTH, neighbourhood)
    return { neighbourhood, residual: points[point * POINT_WIDTH + POINT.residual] }
  })
}

/** The covariance under which left-out points are likeliest, or null where neighbours tell nothing of each other. */
export function tuneCovariance(
  layout: Layout,
  points: Float32Array,
  groups: PointGroups,
  seed: number,
): Covariance | null {
  const cases = drawCases(layout, points, groups, seed)
  const kriging = new Kriging()
  let best = startFor(layout)

  const sums = { products: 0, predicted: 1e-9, measured: 1e-9 }
  for (const { neighbourhood, residual } of cases) {
    kriging.solve(neighbourhood, best)
    sums.products += kriging.mean * residual
    sums.predicted += kriging.mean ** 2
    sums.measured += residual ** 2
  }
  const correlation = sums.products / Math.sqrt(sums.predicted * sums.measured)
  if (correlation < Math.max(Math.sqrt(WORTH_TUNING), 2 / Math.sqrt(cases.length))) return null

  const lossOf = (covariance: Covariance): number => {
    let squares = 0
    let logVariances = 0
    for (const { neighbourhood, residual } of cases) {
      kriging.solve(neighbourhood, covariance)
      squares += (residual - kriging.mean) ** 2 / kriging.variance
      logVariances += Math.log(kriging.variance)
    }
    // The overall scale is profiled out: calibration sets it later.
    return Math.log(squares / cases.length + 1e-12) + logVariances / cases.length
  }
  // A coordinate search in the logarithms, with shrinking steps.
  let bestLoss = lossOf(best)
  for (const factor of [2.5, 2, 1.6, 1.3]) {
    for (const name of Object.keys(best) as (keyof Covariance)[]) {
      for (const step of [factor, 1 / factor]) {
        const trial = { ...best, [name]: best[name] * step }
        const loss = lossOf(trial)
        if (loss >= bestLoss - 1e-4) continue
        best = trial
        bestLoss = loss
        break
      }
    }
  }
  return best
}
