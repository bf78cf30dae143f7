import type { Route } from '../../plan/results'
import { USUAL_SPEED_MPS, type Polygon } from '../../plan/types'
import { footprintContains, signedRingAreaOf } from '../../world/buildings-shape'
import { createFrameTransform } from '../../world/frame'
import type { Frame } from '../../world/types'
import { MISSION_CAUTION } from '../plan-text'
import { rounded } from './csv'
import type { Notes } from './raster'
import { utf8 } from './text'
import type { MissionFormat } from './types'

/** MAVLink's MAV_CMD and MAV_FRAME. */
const COMMAND = { waypoint: 16, loiter: 17, land: 21, takeOff: 22, changeSpeed: 178 }
const FRAME = { aboveSea: 0, none: 2, aboveHome: 3 }
/** MAV_AUTOPILOT_GENERIC, MAV_TYPE_QUADROTOR, SPEED_TYPE_GROUNDSPEED, and QGroundControl's "relative" altitude mode. */
const [ANY_AUTOPILOT, MULTIROTOR, GROUND_SPEED, RELATIVE] = [0, 2, 1, 1]
/** Predictions take the array at this heading. */
const STOP_YAW_DEG = 0

export interface Mission {
  route: Route
  /** How long it holds at each stop before it flies on and lands. Null stays at the last one. */
  dwellS: number | null
  speedMps: number | null
  noFly: readonly Polygon[]
  /** Of the take-off, or 0 without terrain. */
  homeAboveSeaM: number
  notes: Notes
}

interface MissionItem {
  command: number
  frame: number
  /** Four of the command's own, then latitude, longitude and altitude. Null leaves one as it is. */
  params: (number | null)[]
}

type Locate = (x: number, y: number) => [latDeg: number, lonDeg: number]

function itemsOf({ route: { points }, dwellS, speedMps }: Mission, locate: Locate): MissionItem[] {
  const items = points.slice(1).map(({ x, y, altitudeM, stop }, i, { length }): MissionItem => {
    const at = (command: number, holdS: number, yawDeg: number | null): MissionItem => ({
      command,
      frame: FRAME.aboveHome,
      params: [holdS, 0, 0, yawDeg, ...locate(x, y), rounded(altitudeM, 3)],
    })
    if (stop !== null) return at(dwellS === null ? COMMAND.loiter : COMMAND.waypoint, dwellS ?? 0, STOP_YAW_DEG)
    return at(i === length - 1 ? COMMAND.land : COMMAND.waypoint, 0, null)
  })
  // The climb ends at the route's second point. If that is a stop, the UAV must also hold there.
  const climb = { ...items[0], command: COMMAND.takeOff, params: [0, 0, 0, null, ...items[0].params.slice(4)] }
  const speed = { command: COMMAND.changeSpeed, frame: FRAME.none, params: [GROUND_SPEED, speedMps, -1, 0, 0, 0, 0] }
  return [climb, ...(speedMps === null ? [] : [speed]), ...items.slice(points[1].stop === null ? 1 : 0)]
}

/** A fence has no holes. A flight within a zone's hole is fenced into that; any other is fenced out of its outline. */
function fenceOf(noFly: readonly Polygon[], { points: [home] }: Route, locate: Locate): object[] {
  return noFly.map(({ rings: [outline, ...holes] }) => {
    const hole = holes.find((ring) => footprintContains([ring], home.x, home.y))
    const ring = hole ?? outline
    const polygon = Array.from({ length: ring.length / 2 }, (_, corner) =>
      locate(ring[2 * corner], ring[2 * corner + 1]),
    )
    // The format has them clockwise.
    return {
      inclusion: hole !== undefined,
      polygon: signedRingAreaOf(ring) > 0 ? polygon.reverse() : polygon,
      version: 1,
    }
  })
}

function planFile(items: MissionItem[], home: number[], fence: object[], { speedMps, notes }: Mission): string {
  const plan = {
    fileType: 'Plan',
    version: 1,
    groundStation: 'Beamscape',
    beamscape: { ...notes, caution: MISSION_CAUTION },
    mission: {
      version: 2,
      firmwareType: ANY_AUTOPILOT,
      vehicleType: MULTIROTOR,
      globalPlanAltitudeMode: RELATIVE,
      cruiseSpeed: speedMps ?? USUAL_SPEED_MPS,
      hoverSpeed: speedMps ?? USUAL_SPEED_MPS,
      plannedHomePosition: home,
      items: items.map((item, i) => ({
        ...{ type: 'SimpleItem', doJumpId: i + 1, autoContinue: true, ...item },
        ...(item.frame === FRAME.aboveHome && {
          Altitude: item.params[6],
          AltitudeMode: RELATIVE,
          AMSLAltAboveTerrain: null,
        }),
      })),
    },
    geoFence: { version: 2, circles: [], polygons: fence },
    rallyPoints: { version: 2, points: [] },
  }
  return JSON.stringify(plan, null, 2)
}

/** The plain-text format, which has no place for a fence or a note. Its first row is the home position. */
function waypointsFile(items: MissionItem[], home: number[]): string {
  const rows = [{ command: COMMAND.waypoint, frame: FRAME.aboveSea, params: [0, 0, 0, 0, ...home] }, ...items].map(
    ({ command, frame, params }, i) => [i, Number(i === 0), frame, command, ...params.map((each) => each ?? 0), 1],
  )
  // Small numbers would otherwise be written with an exponent.
  const cell = (value: number): string => (Number.isInteger(value) ? String(value) : value.toFixed(8))
  return ['QGC WPL 110', ...rows.map((row) => row.map(cell).join('\t'))].join('\n')
}

/** A QGroundControl plan or a MAVLink waypoint list. `frame` must have a place on Earth. */
export function writeMission(mission: Mission, format: MissionFormat, frame: Frame): Uint8Array {
  const { route, noFly, homeAboveSeaM } = mission
  const { toLatLon } = createFrameTransform(frame)
  const locate: Locate = (x, y) => {
    const { latDeg, lonDeg } = toLatLon(x, y)
    return [rounded(latDeg, 8), rounded(lonDeg, 8)]
  }
  const home = [...locate(route.points[0].x, route.points[0].y), rounded(homeAboveSeaM, 3)]
  const items = itemsOf(mission, locate)
  const text =
    format === 'plan' ? planFile(items, home, fenceOf(noFly, route, locate), mission) : waypointsFile(items, home)
  return utf8(`${text}\n`)
}
