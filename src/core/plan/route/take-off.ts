import { groundHeightM } from '../../world/terrain'
import type { Point3 } from '../../world/types'
import { LEG_STEP_M, type Airspace } from '../airspace'
import { groundDistanceM } from '../distance'
import type { Spot } from '../maps/extent'
import { gateAt, isOpen } from './corridor'

/** Null `at` means that no UAV can take off, and the warnings say why. */
export interface TakeOff {
  at: Point3 | null
  warnings: string[]
}

/** A start no higher than this is a pad or a vehicle. A higher one must be within as much of a roof. */
const PAD_M = 3
/** A take-off that is chosen for the user has this much room to each side. */
const ROOM_M = 3
const SEARCH_M = 200

const refused = (reason: string): TakeOff => ({
  at: null,
  warnings: [`${reason}, so there is no clear route and no mission. Take off elsewhere (--start).`],
})

const canClimb = (airspace: Airspace, spot: Spot): boolean => isOpen(gateAt(airspace, spot, airspace.maxAltitudeM))

function topAboveGroundM({ obstacles, terrain }: Airspace, { x, y }: Spot, radiusM: number): number {
  return obstacles.topWithin(x, y, radiusM) - groundHeightM(terrain, x, y)
}

/** The user's own start, checked. */
export function takeOffAt(airspace: Airspace, start: Point3): TakeOff {
  const { obstacles, maxAltitudeM } = airspace
  const warnings: string[] = []
  // Altitudes counted from a roof that isn't there would all be flown too low.
  const isInTheAir = start.z > PAD_M && topAboveGroundM(airspace, start, ROOM_M) < start.z - PAD_M
  const at = { x: start.x, y: start.y, z: isInTheAir ? 0 : Math.max(0, start.z) }
  if (at.z !== start.z)
    warnings.push(`No roof is known at the start’s height of ${start.z} m, so altitudes are from the ground there.`)
  if (airspace.isInZone(at.x, at.y, LEG_STEP_M)) return refused('The start is in a no-fly zone or at its edge')
  if (at.z >= maxAltitudeM) return refused('The start is not below the highest altitude')
  if (obstacles.isIndoors(at)) {
    if (obstacles.indoorsBy === 'building') return refused('The start is inside a building')
    warnings.push('The start is under a learned obstacle. Check that the sky is open there, or give its roof’s height.')
  }
  if (!canClimb(airspace, at))
    return refused(`An obstacle within the clearance of the start can’t be cleared at ${Math.round(maxAltitudeM)} m`)
  return { at, warnings }
}

/** Open ground at a spot, or else the nearest to it. `name` is what stands there, such as "the base station". */
export function takeOffNear(airspace: Airspace, spot: Spot, name: string): TakeOff {
  const { obstacles } = airspace
  if (airspace.isInZone(spot.x, spot.y, LEG_STEP_M))
    return refused(`The take-off at ${name} is in a no-fly zone or at its edge`)
  const own = { x: spot.x, y: spot.y, z: 0 }
  if (!obstacles.isIndoors(own) && canClimb(airspace, own)) return { at: own, warnings: [] }
  for (let radiusM = 2; radiusM <= SEARCH_M; radiusM += 2) {
    for (let angle = 0; angle < 2 * Math.PI; angle += 2 / radiusM) {
      const at = { x: spot.x + radiusM * Math.cos(angle), y: spot.y + radiusM * Math.sin(angle), z: 0 }
      if (topAboveGroundM(airspace, at, ROOM_M) > PAD_M || !obstacles.isKnown(at) || !canClimb(airspace, at)) continue
      const awayM = Math.round(groundDistanceM(at, spot))
      return {
        at,
        warnings: [`There is no room to take off at ${name}, so the route starts on open ground ${awayM} m away.`],
      }
    }
  }
  return refused(`There is no open ground within ${SEARCH_M} m of ${name}`)
}
