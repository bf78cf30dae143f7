import type { WorkContext } from '../../src/core/common/context'
import { createRng, deriveSeed } from '../../src/core/common/random'
import type { Model } from '../../src/core/model/model'
import { gridOver, padBounds } from '../../src/core/world/grid'
import { linksBetween } from '../../src/core/world/links'
import type { Bounds, Point3 } from '../../src/core/world/types'
import { boundsAround, centreOfCell } from '../../src/core/plan/maps/extent'
import { distanceM } from '../../src/core/plan/distance'
import { placeRelay } from '../../src/core/plan/place'
import { placeRequestSchema } from '../../src/core/plan/types'
import { predictLinks } from '../../src/core/model/predictor'
import { meanGainDb } from '../../src/core/radio/law'
import { generateCity } from '../../src/core/simulate/city'
import { createLosTest } from '../../src/core/simulate/los'
import { lawOf } from '../../src/core/simulate/measure'
import type { Scenario } from '../../src/core/simulate/scenario'

export const ALTITUDE_M = 40
export const BASE_HEIGHT_M = 10

/** How far each way of choosing falls short of the best possible position [dB], for one base and UE. */
export interface Shortfall {
  placeDb: number
  /** The peak of the predicted weaker hop on a 2 m grid, with no drift and no clearance. */
  naiveDb: number
  midpointDb: number
}

export function positionsOver(bounds: Bounds, stepM: number): Point3[] {
  const grid = gridOver(bounds, stepM)
  return Array.from({ length: grid.columns * grid.rows }, (_, cell) => ({ ...centreOfCell(grid, cell), z: ALTITUDE_M }))
}

function peakOf(positions: Point3[], value: (position: Point3, index: number) => number): Point3 {
  const values = positions.map(value)
  return positions[values.reduce((best, each, i) => (each > values[best] ? i : best), 0)]
}

interface TrueCity {
  bounds: Bounds
  /** The mean gain of a link. */
  trueGainDb(a: Point3, b: Point3): number
  /** A random position outside the buildings. */
  outdoors(z: number): Point3
}

export function trueCityOf(scenario: Scenario, stream: number): TrueCity {
  const { bounds, buildings } = generateCity(scenario)
  const isLos = createLosTest(buildings)
  const laws = [lawOf(scenario, false), lawOf(scenario, true)]
  const rng = createRng(deriveSeed(scenario.seed, stream))
  function outdoors(z: number): Point3 {
    const point = { x: rng.uniform() * bounds.maxX, y: rng.uniform() * bounds.maxY, z }
    return isLos(point, point) ? point : outdoors(z)
  }
  return { bounds, outdoors, trueGainDb: (a, b) => meanGainDb(laws[Number(isLos(a, b))], distanceM(a, b)) }
}

/** Random pairs of a base and a UE in a scenario's city, each placed with the model and judged in the true city. */
export async function placementShortfalls(
  scenario: Scenario,
  model: Model,
  pairs: number,
  context: WorkContext,
): Promise<Shortfall[]> {
  const { bounds, outdoors, trueGainDb } = trueCityOf(scenario, 0)
  const [everyMetre, coarse] = [positionsOver(bounds, 1), positionsOver(bounds, 2)]
  const shortfalls: Shortfall[] = []
  for (let pair = 0; pair < pairs; pair++) {
    const [base, ue] = [outdoors(BASE_HEIGHT_M), outdoors(scenario.ueHeightM)]
    const weakerHopDb = (relay: Point3): number => Math.min(trueGainDb(relay, base), trueGainDb(relay, ue))
    const nearBest = padBounds(boundsAround([peakOf(everyMetre, weakerHopDb)]), 2)
    const best = peakOf(positionsOver(nearBest, 0.1), weakerHopDb)

    const request = placeRequestSchema.parse({ base, ues: [ue], minAltitudeM: ALTITUDE_M, maxAltitudeM: ALTITUDE_M })
    const [placed] = (await placeRelay(model, null, request, context)).candidates
    const { gainDb } = await predictLinks(model, linksBetween(coarse, [base, ue]), context)
    const naive = peakOf(coarse, (_, i) => Math.min(gainDb[2 * i], gainDb[2 * i + 1]))
    const midpoint = { x: (base.x + ue.x) / 2, y: (base.y + ue.y) / 2, z: ALTITUDE_M }

    const hopsDb = [placed, naive, midpoint].map(weakerHopDb)
    const [placeDb, naiveDb, midpointDb] = hopsDb.map((db) => Math.max(weakerHopDb(best), ...hopsDb) - db)
    shortfalls.push({ placeDb, naiveDb, midpointDb })
  }
  return shortfalls
}
