import { overlapOf } from '../../world/grid'
import { pointOnTerrain } from '../../world/terrain'
import type { Point3 } from '../../world/types'
import type { Airspace } from '../airspace'
import { distanceM, groundDistanceM } from '../distance'
import { boundsAround, cornersOf, longerSideM, type Spot } from '../maps/extent'
import type { Route, RoutePoint } from '../results'
import { flyTrack, isTrackOpen, spotsAlong } from './corridor'
import { createDetours, type Detours } from './detour'
import { effortOf } from './timing'

/** How far a detour may leave the model's ground, beyond which nothing is known of obstacles. */
const BEYOND_SURVEY_M = 100
const FIRST_MARGIN_M = 50

export interface Router {
  /** The turns of a clear way between two allowed positions, with both. Null if none was found. */
  between(from: Point3, to: Point3): Point3[] | null
  /** The same from the ground, starting with a straight climb. */
  fromTakeOff(takeOff: Point3, to: Point3): Point3[] | null
  /** A quick test of many positions for whether there is a way to them. */
  reachFrom(from: Spot): (to: Spot) => boolean
  timeS(points: readonly Point3[]): number
  /** Legs that follow on from each other, each ending at a stop, as one route. */
  join(legs: readonly { points: readonly Point3[]; stop: number | null }[], dwellS: number): Route
}

/** `near` are any spots outside the airspace's bounds that routes start from. */
export function createRouter(airspace: Airspace, near: readonly Spot[], speedMps: number | null): Router {
  const { terrain, maxAltitudeM, obstacles } = airspace
  const whole = boundsAround([...cornersOf(airspace.surveyed), ...cornersOf(airspace.bounds), ...near], BEYOND_SURVEY_M)
  const timeS = (points: readonly Point3[]): number => effortOf(points, terrain, speedMps).timeS
  let overWhole: Detours | undefined
  const wholeDetours = (): Detours => (overWhole ??= createDetours(airspace, whole, maxAltitudeM))

  /** A small area has fine cells, which find narrow gaps, so it is tried first. */
  function* tracks(from: Spot, to: Spot, ceilingM: number): Generator<Spot[] | null> {
    if (isTrackOpen(airspace, from, to, ceilingM)) yield [from, to]
    for (let marginM = FIRST_MARGIN_M + groundDistanceM(from, to) / 4; ; marginM *= 4) {
      const area = overlapOf(boundsAround([from, to], marginM), whole) ?? whole
      if (ceilingM === maxAltitudeM && longerSideM(area) > 0.7 * longerSideM(whole)) break
      yield createDetours(airspace, area, ceilingM).between(from, to)
      // Going round at a low level is only worth it close by.
      if (ceilingM < maxAltitudeM) return
    }
    yield wholeDetours().between(from, to)
  }

  function below(from: Point3, to: Point3, ceilingM: number): Point3[] | null {
    for (const track of tracks(from, to, ceilingM)) {
      const flown = track && flyTrack(airspace, track, from.z, to.z)
      if (flown) return flown
    }
    return null
  }

  function between(from: Point3, to: Point3): Point3[] | null {
    const over = below(from, to, maxAltitudeM)
    const levelM = Math.max(from.z, to.z)
    if (!over || levelM >= maxAltitudeM || timeS(over) <= 1.05 * timeS([from, to])) return over
    const round = below(from, to, levelM)
    return round && timeS(round) < timeS(over) ? round : over
  }

  function unknownM(points: readonly Point3[]): number {
    return points.slice(1).reduce((sumM, to, i) => {
      const spots = [...spotsAlong(points[i], to)]
      return (
        sumM + (groundDistanceM(points[i], to) * spots.filter((spot) => !obstacles.isKnown(spot)).length) / spots.length
      )
    }, 0)
  }

  return {
    between,
    timeS,
    fromTakeOff(takeOff, to) {
      const leg = between({ ...takeOff, z: Math.max(to.z, Math.min(takeOff.z, maxAltitudeM)) }, to)
      return leg && leg[0].z > takeOff.z ? [takeOff, ...leg] : null
    },
    reachFrom(from) {
      let isReached: ((to: Spot) => boolean) | undefined
      return (to) => isTrackOpen(airspace, from, to, maxAltitudeM) || (isReached ??= wholeDetours().reachFrom(from))(to)
    },
    join(legs, dwellS) {
      const stops: Omit<RoutePoint, 'altitudeM'>[] = []
      for (const { points, stop } of legs) {
        for (const { x, y, z } of points)
          if (stops.length === 0 || distanceM(stops[stops.length - 1], { x, y, z }) > 1e-6)
            stops.push({ x, y, z, stop: null })
        stops[stops.length - 1].stop = stop
      }
      const takeOffM = pointOnTerrain(stops[0], terrain).z
      const effort = effortOf(stops, terrain, speedMps)
      return {
        points: stops.map((point) => ({ ...point, altitudeM: pointOnTerrain(point, terrain).z - takeOffM })),
        lengthM: effort.lengthM,
        timeS: effort.timeS + dwellS * legs.filter(({ stop }) => stop !== null).length,
        unknownM: unknownM(stops),
      }
    },
  }
}

/** What to say where a router finds nothing. `what` is where to, such as "relay 2". */
export const noRouteTo = (what: string, { maxAltitudeM }: Airspace): string =>
  `No clear route to ${what} was found at up to ${Math.round(maxAltitudeM)} m, so there is no mission. ` +
  'Raise the highest altitude, reduce the clearance or the no-fly zones, or take off elsewhere.'

/** A route over less unknown ground than this gets no warning. */
const NOTED_M = 10

export function unknownGroundWarnings(routes: readonly (Route | null)[]): string[] {
  const unknownM = routes.reduce((sumM, route) => sumM + (route?.unknownM ?? 0), 0)
  if (unknownM < NOTED_M) return []
  return [`${Math.round(unknownM)} m of the route is over ground whose obstacles are not known. Check it on site.`]
}
