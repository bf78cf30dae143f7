import { InputError } from '../common/errors'
import { clamp } from '../common/math'
import { groundHeightM } from '../world/terrain'
import type { Bounds, Links, Point3, Terrain } from '../world/types'
import { checkNearSurvey, cornersOf } from './maps/extent'
import { surveySites } from './maps/sites'
import { topsOfPrisms, type Obstacles } from './obstacles'
import type { AirspaceRequest } from './types'

export interface Airspace {
  /** Where a UAV may stop. */
  bounds: Bounds
  /** The ground that the model is of. */
  surveyed: Bounds
  /** Altitudes are above this ground. */
  terrain: Terrain | null
  obstacles: Obstacles
  minAltitudeM: number
  maxAltitudeM: number
  /** The end of the survey's links that a UAV takes the place of. */
  uavEnd: 'tx' | 'rx'
  /** Whether anywhere within a reach of a spot is in a no-fly zone or at its edge. */
  isInZone(x: number, y: number, reachM: number): boolean
  /**
   * The lowest that a UAV anywhere within a reach of a spot keeps its clearance, above the terrain's datum.
   * It is ∞ in a no-fly zone.
   */
  floorM(x: number, y: number, reachM: number): number
  /** Whether a UAV may stop there: clear, and within the bounds and altitudes. */
  allows(position: Point3): boolean
  warnings: string[]
}

/** Legs are checked at this step, each check reaching as far as the next, so that nothing slips between them. */
export const LEG_STEP_M = 1
/** Kept from a no-fly zone, so that a UAV's own position error doesn't breach its fence. */
const FENCE_MARGIN_M = 2
const RING = Array.from({ length: 8 }, (_, i) => [Math.cos((Math.PI * i) / 4), Math.sin((Math.PI * i) / 4)])

const holds = ({ minX, minY, maxX, maxY }: Bounds, x: number, y: number): boolean =>
  x >= minX && x <= maxX && y >= minY && y <= maxY

/** For a model with no survey. */
const USUAL_ALTITUDES = { lowM: 30, highM: 120 }

interface AirspaceInputs extends Pick<Airspace, 'bounds' | 'surveyed' | 'terrain' | 'obstacles'> {
  /** The altitudes of its high end stand in for limits the request leaves out. */
  survey: Links | null
  /** How far a hovering UAV may stray, which is kept from obstacles and no-fly zones as well. */
  driftM: number
}

export function createAirspace(request: AirspaceRequest, { survey, driftM, ...ground }: AirspaceInputs): Airspace {
  const { bounds, surveyed, terrain, obstacles } = ground
  const { clearanceM, start } = request
  checkNearSurvey(surveyed, start ? [start] : [], 'The start')
  checkNearSurvey(surveyed, cornersOf(bounds), 'A corner of the airspace')
  const sites = survey && surveySites(survey)
  const flown = sites?.[sites.highEnd] ?? USUAL_ALTITUDES
  const minAltitudeM = request.minAltitudeM ?? Math.min(flown.lowM, request.maxAltitudeM ?? Infinity)
  const maxAltitudeM = request.maxAltitudeM ?? Math.max(flown.highM, minAltitudeM)
  if (minAltitudeM > maxAltitudeM) {
    throw new InputError(`The lowest altitude (${minAltitudeM} m) is above the highest (${maxAltitudeM} m). Swap them.`)
  }
  const warnings: string[] = []
  if (request.minAltitudeM === null && request.maxAltitudeM === null) {
    const [low, high] = [minAltitudeM, maxAltitudeM].map(Math.round)
    warnings.push(
      `No altitude range was given, so ${survey ? 'the survey’s own' : 'a usual one'} is used: ${low < high ? `${low} to ` : ''}${high} m.`,
    )
  }

  const zones = topsOfPrisms(request.noFly.map(({ rings }) => ({ rings, topM: Infinity })))
  const isInZone = (x: number, y: number, reachM: number): boolean => zones(x, y, FENCE_MARGIN_M + reachM) > 0
  function floorM(x: number, y: number, reachM: number): number {
    if (isInZone(x, y, reachM)) return Infinity
    const radiusM = clearanceM + reachM
    let lowestM = Math.max(groundHeightM(terrain, x, y), obstacles.topWithin(x, y, radiusM)) + clearanceM
    // A slope or a cliff is kept beside the UAV, but may be level with it.
    if (terrain)
      for (const [east, north] of RING)
        lowestM = Math.max(lowestM, groundHeightM(terrain, x + radiusM * east, y + radiusM * north))
    return lowestM
  }
  const allows = ({ x, y, z }: Point3): boolean =>
    z === clamp(z, minAltitudeM, maxAltitudeM) &&
    holds(bounds, x, y) &&
    groundHeightM(terrain, x, y) + z >= floorM(x, y, Math.max(driftM, LEG_STEP_M))
  return { ...ground, minAltitudeM, maxAltitudeM, uavEnd: sites?.highEnd ?? 'tx', isInZone, floorM, allows, warnings }
}

/** Even steps through the altitude range, at least 10 m apart, with both limits among them. */
export function altitudeLevels({ minAltitudeM, maxAltitudeM }: Airspace, most: number): number[] {
  const spanM = maxAltitudeM - minAltitudeM
  const steps = Math.min(most - 1, Math.max(1, Math.floor(spanM / 10)))
  if (spanM === 0) return [minAltitudeM]
  return Array.from({ length: steps + 1 }, (_, i) => (i === steps ? maxAltitudeM : minAltitudeM + (spanM * i) / steps))
}

export const nowhereToFly = ({ minAltitudeM, maxAltitudeM }: Airspace): InputError =>
  new InputError(
    `No position from ${Math.round(minAltitudeM)} to ${Math.round(maxAltitudeM)} m is clear of the obstacles ` +
      'and the no-fly zones. Raise the highest altitude, or reduce the clearance or the zones.',
  )
