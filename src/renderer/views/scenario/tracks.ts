import type { City } from '../../../core/simulate/city'
import { cityRays } from '../../../core/simulate/city-los'
import { planFlight } from '../../../core/simulate/flight'
import { StationPlacer } from '../../../core/simulate/positions'
import type { Scenario } from '../../../core/simulate/scenario'
import type { Point3 } from '../../../core/world/types'

/** More than this of either would hide the city. */
const MOST_ROUTE_M = 8000
const MOST_WALK_M = 250
const MOST_WALKERS = 12
const STEP_M = 2

/** The lines that some movers take, from their start until `shownS`. */
export interface Tracks {
  lines: Point3[][]
  shownS: number
}

const NONE: Tracks = { lines: [], shownS: 0 }

export const durationOf = ({ relays, sampleIntervalS }: Scenario): number => relays * sampleIntervalS

const stepsIn = (lengthM: number): number => Math.ceil(lengthM / STEP_M)

export function routeOf(scenario: Scenario, city: City): Tracks {
  if (scenario.transmitter !== 'flight') return NONE
  const shownS = Math.min(durationOf(scenario), MOST_ROUTE_M / scenario.flightSpeedMps)
  const steps = stepsIn(shownS * scenario.flightSpeedMps)
  const flight = planFlight(scenario, city, shownS)
  return { lines: [Array.from({ length: steps + 1 }, (_, step) => flight((shownS * step) / steps))], shownS }
}

export function walksOf(scenario: Scenario, city: City): Tracks {
  if (scenario.walkSpeedMps === 0) return NONE
  const shownS = Math.min(durationOf(scenario), MOST_WALK_M / scenario.walkSpeedMps)
  const steps = stepsIn(shownS * scenario.walkSpeedMps)
  const place = new StationPlacer({ ...scenario, sampleIntervalS: shownS / steps }, city, cityRays(city).isLos)
  const lines = Array.from({ length: Math.min(scenario.ues, MOST_WALKERS) }, (_, index) => {
    const ueAt = place.ue(index, steps)
    return Array.from({ length: steps + 1 }, (_, step) => ueAt(step).actual)
  })
  return { lines, shownS }
}
