import { quantile } from '../common/math'
import { looksLikeDegrees, placeBuildings } from '../world/buildings'
import { footprintBounds } from '../world/buildings-shape'
import type { Footprints } from '../world/footprints/read'
import { centreOf, overlapOf, padBounds } from '../world/grid'
import type { Bounds, Building, Frame, KnownGround } from '../world/types'
import { type City, generateCity } from './city'
import type { Scenario } from './scenario'

export interface RealCity {
  city: City
  warnings: string[]
}

function squareAtMiddle(bounds: Bounds, sideM: number): Bounds {
  const { x, y } = centreOf(bounds)
  return padBounds({ minX: x, minY: y, maxX: x, maxY: y }, sideM / 2)
}

/** A footprint with no height gets the median of the others. */
function cityOfBuildings(frame: Frame, bounds: Bounds, buildings: Building[], { heightModeM }: Scenario): RealCity {
  const knownM = buildings.flatMap(({ heightM }) => heightM ?? [])
  const usualM = knownM.length > 0 ? quantile(knownM, 0.5) : heightModeM
  const guessed = `Footprints with no height were made ${usualM.toFixed(1)} m tall.`
  return {
    city: { frame, bounds, buildings: buildings.map(({ rings, heightM }) => ({ rings, heightM: heightM ?? usualM })) },
    warnings: knownM.length < buildings.length ? [guessed] : [],
  }
}

/**
 * A city from footprints, in longitude and latitude or in metres. The survey covers them all, or a square
 * of side `areaM` at their middle.
 */
export function cityOfFootprints(
  { file, areaM }: { file: Footprints; areaM: number | null },
  scenario: Scenario,
): RealCity {
  const [lonDeg, latDeg] = file.polygons[0].rings[0]
  const frame: Frame = looksLikeDegrees(file) ? { kind: 'geographic', origin: { latDeg, lonDeg } } : { kind: 'local' }
  const placed = placeBuildings(file, frame, file.name)
  const whole = footprintBounds(placed.buildings)
  const bounds = areaM === null ? whole : squareAtMiddle(whole, areaM)
  const { city, warnings } = cityOfBuildings(frame, bounds, placed.buildings, scenario)
  return { city, warnings: [...placed.warnings, ...warnings] }
}

/**
 * A city on ground that has been read, with the scenario's area at its middle. Without buildings, the scenario's own
 * town is built there.
 */
export function cityOnGround({ frame, bounds, buildings, terrain }: KnownGround, scenario: Scenario): RealCity {
  const square = squareAtMiddle(bounds, scenario.areaM)
  const corner = [square.minX, square.minY]
  const town = (): Building[] =>
    generateCity(scenario).buildings.map(({ rings, heightM }) => ({
      rings: rings.map((ring) => ring.map((atM, i) => atM + corner[i % 2])),
      heightM,
    }))
  const area = (buildings && overlapOf(square, bounds)) ?? square
  const { city, warnings } = cityOfBuildings(frame, area, buildings ?? town(), scenario)
  return { city: { ...city, terrain }, warnings }
}
