import { partOf, type WorkContext } from '../common/context'
import { clamp } from '../common/math'
import { isTraced } from '../model/terrain'
import type { GroundGrid, Point3 } from '../world/types'
import { cellAt, gridOver } from '../world/grid'
import { areaM2Of, centreOfCell, longerSideM, roundSizeM } from './maps/extent'
import { altitudeLevels, nowhereToFly, type Airspace } from './airspace'
import { NO_DRIFT, scorePositions, type Scored, type Scoring } from './scorer'
import type { Placement } from './types'

/** The sweep's size in predictions, a few seconds' work. */
const SWEEP_LINKS = { usual: 400_000, traced: 60_000 }
const SWEEP_LEVELS = 4
const FINEST_STEP_M = 0.5
const MAX_CLIMB_ROUNDS = 16

function sweepGrid({ bounds }: Airspace, affordedCells: number): GroundGrid {
  const cells = clamp(affordedCells, 1600, 20_000)
  return gridOver(
    bounds,
    roundSizeM(Math.max(1, Math.sqrt(areaM2Of(bounds) / cells), longerSideM(bounds) / 1000)),
    Infinity,
  )
}

/** Scores the whole airspace on a grid, without drift. */
export async function sweep(
  scoring: Scoring,
  airspace: Airspace,
  context: WorkContext,
): Promise<{ scored: Scored[]; scoreMap: Placement['scoreMap'] }> {
  const levels = altitudeLevels(airspace, SWEEP_LEVELS)
  const links = SWEEP_LINKS[isTraced(scoring.model) ? 'traced' : 'usual']
  const grid = sweepGrid(airspace, links / (levels.length * (scoring.ues.length + 1)))
  const values = new Float32Array(grid.columns * grid.rows).fill(NaN)
  const positions = Array.from(values, (_, cell) => centreOfCell(grid, cell))
    .flatMap(({ x, y }) => levels.map((z) => ({ x, y, z })))
    .filter(airspace.allows)
  if (positions.length === 0) throw nowhereToFly(airspace)
  const scored = await scorePositions({ ...scoring, drift: NO_DRIFT }, positions, context)
  for (const { x, y, score } of scored) {
    const cell = cellAt(grid, x, y)
    if (!(values[cell] >= score)) values[cell] = score
  }
  return { scored, scoreMap: { grid, values } }
}

/** The best `count` positions that are at least `apartM` from each other over the ground, best first. */
export function bestApart(scored: readonly Scored[], count: number, apartM: number): Scored[] {
  const kept: Scored[] = []
  for (const position of [...scored].sort((a, b) => b.merit - a.merit)) {
    if (kept.every(({ x, y }) => Math.hypot(x - position.x, y - position.y) >= apartM)) kept.push(position)
    if (kept.length === count) break
  }
  return kept
}

/** Eight compass directions, then up and down. */
const MOVES: Point3[] = [
  ...[-1, 0, 1].flatMap((x) => [-1, 0, 1].map((y) => ({ x, y, z: 0 }))).filter(({ x, y }) => x !== 0 || y !== 0),
  { x: 0, y: 0, z: 1 },
  { x: 0, y: 0, z: -1 },
]

/** Pattern search from every start at once: move to the best neighbour, or halve the step where none is better. */
export async function climb(
  scoring: Scoring,
  airspace: Airspace,
  starts: { positions: readonly Point3[]; stepM: number },
  context: WorkContext,
): Promise<Scored[]> {
  const { minAltitudeM, maxAltitudeM } = airspace
  const best = await scorePositions(scoring, starts.positions, partOf(context, 0, 0))
  const stepsM = best.map(() => starts.stepM)
  // Altitudes are swept more coarsely than the ground, so their steps are longer.
  const riseFactor = Math.max(1, (maxAltitudeM - minAltitudeM) / (2 * SWEEP_LEVELS) / starts.stepM)
  for (let round = 0; round < MAX_CLIMB_ROUNDS && stepsM.some((stepM) => stepM >= FINEST_STEP_M); round++) {
    const trials = best.flatMap((from, owner) => {
      const stepM = stepsM[owner]
      if (stepM < FINEST_STEP_M) return []
      return MOVES.map((move) => ({
        x: from.x + stepM * move.x,
        y: from.y + stepM * move.y,
        z: clamp(from.z + riseFactor * stepM * move.z, minAltitudeM, maxAltitudeM),
        owner,
      })).filter((to) => (to.x !== from.x || to.y !== from.y || to.z !== from.z) && airspace.allows(to))
    })
    const part = partOf(context, round / MAX_CLIMB_ROUNDS, (round + 1) / MAX_CLIMB_ROUNDS)
    const before = [...best]
    for (const [i, trial] of (await scorePositions(scoring, trials, part)).entries()) {
      if (trial.merit > best[trials[i].owner].merit) best[trials[i].owner] = trial
    }
    best.forEach((position, owner) => (stepsM[owner] /= position === before[owner] ? 2 : 1))
  }
  return best
}
