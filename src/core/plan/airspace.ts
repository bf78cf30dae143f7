import { InputError } from '../common/errors'
import { clamp } from '../common/math'
import type { HeightMap } from '../learn/types'
import { footprintBounds } from '../world/buildings-shape'
import { padBounds } from '../world/grid'
import { groundHeightM, pointOnTerrain } from '../world/terrain'
import type { Bounds, Links, Point3, Terrain } from '../world/types'
import { boundsOfGrid, centreOfCell, checkNearSurvey, cornersOf } from './maps/extent'
import { surveySites } from './maps/sites'
import { distanceM, distanceToPolygonM } from './distance'
import type { AirspaceRequest } from './types'

export interface Airspace {
  bounds: Bounds
  /** Altitudes are above this ground. */
  terrain: Terrain | null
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

/** A lower cell of the height map is bare ground, which the terrain shows better than a level cell does. */
const BARE_M = 0.5
const RING = Array.from({ length: 8 }, (_, i) => [Math.cos((Math.PI * i) / 4), Math.sin((Math.PI * i) / 4)])

/** Whether no obstacle within a radius reaches a position's height. Unknown ground counts for nothing. */
function createObstacleTest(heights: HeightMap, terrain: Terrain | null, radiusM: number): (at: Point3) => boolean {
  const { grid, heightM, heightSdM } = heights
  const topsM = Float64Array.from(heightM, (meanM, cell) => {
    const aboveM = Math.fround(meanM + (heightSdM[cell] || 0)) || 0
    if (!terrain) return aboveM
    const { x, y } = centreOfCell(grid, cell)
    return aboveM < BARE_M ? -Infinity : aboveM + groundHeightM(terrain, x, y)
  })
  const tallestM = topsM.reduce((a, b) => Math.max(a, b), -Infinity)
  const reach = radiusM / grid.cellM
  return (at) => {
    const { x, y, z } = pointOnTerrain(at, terrain)
    if (z >= tallestM || at.z < 0) return at.z >= 0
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

/** Whether no slope or cliff reaches a position's level within a radius. */
function isClearOfSlopes(terrain: Terrain | null, at: Point3, radiusM: number): boolean {
  if (!terrain) return true
  const { x, y, z } = pointOnTerrain(at, terrain)
  return RING.every(([east, north]) => groundHeightM(terrain, x + radiusM * east, y + radiusM * north) <= z)
}

const holds = ({ minX, minY, maxX, maxY }: Bounds, x: number, y: number): boolean =>
  x >= minX && x <= maxX && y >= minY && y <= maxY

/** For a model with no survey. */
const USUAL_ALTITUDES = { lowM: 30, highM: 120 }

interface AirspaceInputs {
  heights: HeightMap
  terrain: Terrain | null
  /** The altitudes of its high end stand in for limits the request leaves out. */
  survey: Links | null
  bounds: Bounds
  /** How far the UAV may stray, which is kept from obstacles and no-fly zones as well. */
  driftM: number
}

export function createAirspace(
  request: AirspaceRequest,
  { heights, terrain, survey, bounds, driftM }: AirspaceInputs,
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
  const isAboveObstacles = createObstacleTest(heights, terrain, request.clearanceM + driftM)
  // A national file of zones has many corners, so most zones are ruled out by their rectangles.
  const boxes = request.noFly.map(({ rings }) => padBounds(footprintBounds([{ rings, heightM: null }]), driftM))
  const isFree = ({ x, y, z }: Point3): boolean =>
    request.noFly.every((zone, i) => !holds(boxes[i], x, y) || distanceToPolygonM(zone, x, y) > driftM) &&
    isAboveObstacles({ x, y, z: z - request.clearanceM }) &&
    isClearOfSlopes(terrain, { x, y, z }, request.clearanceM + driftM)
  const allows = ({ x, y, z }: Point3): boolean =>
    z === clamp(z, minAltitudeM, maxAltitudeM) && holds(bounds, x, y) && isFree({ x, y, z })
  return { bounds, terrain, minAltitudeM, maxAltitudeM, uavEnd: sites?.highEnd ?? 'tx', isFree, allows, warnings }
}

/** Even steps through the altitude range, at least 10 m apart, with both limits among them. */
export function altitudeLevels({ minAltitudeM, maxAltitudeM }: Airspace, most: number): number[] {
  const spanM = maxAltitudeM - minAltitudeM
  const steps = Math.min(most - 1, Math.max(1, Math.floor(spanM / 10)))
  if (spanM === 0) return [minAltitudeM]
  return Array.from({ length: steps + 1 }, (_, i) => (i === steps ? maxAltitudeM : minAltitudeM + (spanM * i) / steps))
}

const LEG_STEP_M = 3

/** The positions between two others on a straight flight, which doesn't follow the ground. */
export function* alongLeg({ terrain }: Airspace, from: Point3, to: Point3): Generator<Point3> {
  const [a, b] = [pointOnTerrain(from, terrain), pointOnTerrain(to, terrain)]
  const steps = Math.ceil(distanceM(a, b) / LEG_STEP_M)
  for (let step = 1; step < steps; step++) {
    const along = (axis: keyof Point3): number => a[axis] + ((b[axis] - a[axis]) * step) / steps
    const [x, y] = [along('x'), along('y')]
    yield { x, y, z: along('z') - groundHeightM(terrain, x, y) }
  }
}

/** Whether a straight flight between two allowed positions stays in the airspace. */
export function allowsLeg(airspace: Airspace, from: Point3, to: Point3): boolean {
  for (const position of alongLeg(airspace, from, to)) if (!airspace.isFree(position)) return false
  return true
}

export const nowhereToFly = ({ minAltitudeM, maxAltitudeM }: Airspace): InputError =>
  new InputError(
    `No position from ${Math.round(minAltitudeM)} to ${Math.round(maxAltitudeM)} m is clear of the obstacles ` +
      'and the no-fly zones. Raise the highest altitude, or reduce the clearance or the zones.',
  )
