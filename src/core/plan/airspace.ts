import { InputError } from '../common/errors'
import { clamp } from '../common/math'
import type { HeightMap } from '../learn/types'
import { footprintBounds } from '../world/buildings-shape'
import { padBounds } from '../world/grid'
import type { Bounds, Links, Point3 } from '../world/types'
import { boundsOfGrid, checkNearSurvey, cornersOf } from './maps/extent'
import { surveySites } from './maps/sites'
import { distanceM, distanceToPolygonM } from './distance'
import type { AirspaceRequest } from './types'

export interface Airspace {
  bounds: Bounds
  minAltitudeM: number
  maxAltitudeM: number
  /** The end of the survey's links that a UAV takes the place of. */
  uavEnd: 'tx' | 'rx'
  /** Clear of obstacles and no-fly zones. */
  isFree(position: Point3): boolean
  /** Free, and within the bounds and altitudes. */
  allows(position: Point3): boolean
  warnings: string[]
}

/** Whether no learned obstacle within a radius reaches a position's height. Unknown ground counts for nothing. */
function createObstacleTest({ grid, heightM, heightSdM }: HeightMap, radiusM: number): (at: Point3) => boolean {
  const topsM = heightM.map((meanM, cell) => meanM + (heightSdM[cell] || 0) || 0)
  const tallestM = topsM.reduce((a, b) => Math.max(a, b), 0)
  const reach = radiusM / grid.cellM
  return ({ x, y, z }) => {
    if (z >= tallestM || z < 0) return z >= 0
    const [column, row] = [(x - grid.minX) / grid.cellM, (y - grid.minY) / grid.cellM]
    for (let r = Math.max(0, Math.floor(row - reach)); r <= Math.min(grid.rows - 1, row + reach); r++) {
      for (let c = Math.max(0, Math.floor(column - reach)); c <= Math.min(grid.columns - 1, column + reach); c++) {
        if (topsM[r * grid.columns + c] <= z) continue
        if (Math.hypot(clamp(column, c, c + 1) - column, clamp(row, r, r + 1) - row) <= reach) return false
      }
    }
    return true
  }
}

const holds = ({ minX, minY, maxX, maxY }: Bounds, x: number, y: number): boolean =>
  x >= minX && x <= maxX && y >= minY && y <= maxY

/** For a model whose survey is gone. */
const USUAL_ALTITUDES = { lowM: 30, highM: 120 }

interface AirspaceInputs {
  heights: HeightMap
  /** The altitudes of its high end stand in for limits the request leaves out. */
  survey: Links | null
  bounds: Bounds
  /** How far the UAV may stray, which is kept from obstacles and no-fly zones as well. */
  driftM: number
}

export function createAirspace(
  request: AirspaceRequest,
  { heights, survey, bounds, driftM }: AirspaceInputs,
): Airspace {
  checkNearSurvey(boundsOfGrid(heights.grid), cornersOf(bounds), 'A corner of the airspace')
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
  const isAboveObstacles = createObstacleTest(heights, request.clearanceM + driftM)
  // A national file of zones has many corners, so most zones are ruled out by their rectangles.
  const boxes = request.noFly.map(({ rings }) => padBounds(footprintBounds([{ rings, heightM: null }]), driftM))
  const isFree = ({ x, y, z }: Point3): boolean =>
    request.noFly.every((zone, i) => !holds(boxes[i], x, y) || distanceToPolygonM(zone, x, y) > driftM) &&
    isAboveObstacles({ x, y, z: z - request.clearanceM })
  const allows = ({ x, y, z }: Point3): boolean =>
    z === clamp(z, minAltitudeM, maxAltitudeM) && holds(bounds, x, y) && isFree({ x, y, z })
  return { bounds, minAltitudeM, maxAltitudeM, uavEnd: sites?.highEnd ?? 'tx', isFree, allows, warnings }
}

/** Even steps through the altitude range, at least 10 m apart, with both limits among them. */
export function altitudeLevels({ minAltitudeM, maxAltitudeM }: Airspace, most: number): number[] {
  const spanM = maxAltitudeM - minAltitudeM
  const steps = Math.min(most - 1, Math.max(1, Math.floor(spanM / 10)))
  if (spanM === 0) return [minAltitudeM]
  return Array.from({ length: steps + 1 }, (_, i) => (i === steps ? maxAltitudeM : minAltitudeM + (spanM * i) / steps))
}

const LEG_STEP_M = 3

/** Whether a straight flight between two allowed positions stays in the airspace. */
export function allowsLeg(airspace: Airspace, from: Point3, to: Point3): boolean {
  const steps = Math.ceil(distanceM(from, to) / LEG_STEP_M)
  for (let step = 1; step < steps; step++) {
    const along = (axis: keyof Point3): number => from[axis] + ((to[axis] - from[axis]) * step) / steps
    if (!airspace.isFree({ x: along('x'), y: along('y'), z: along('z') })) return false
  }
  return true
}

export const nowhereToFly = ({ minAltitudeM, maxAltitudeM }: Airspace): InputError =>
  new InputError(
    `No position from ${Math.round(minAltitudeM)} to ${Math.round(maxAltitudeM)} m is clear of the learned obstacles ` +
      'and the no-fly zones. Raise the highest altitude, or reduce the clearance or the zones.',
  )
