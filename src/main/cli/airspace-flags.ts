import { Option, type Command } from 'commander'
import { basename } from 'node:path'
import type { Frame, Point3 } from '../../core/world/types'
import { parsePosition } from '../../core/world/frame'
import { DEFAULT_CLEARANCE_M, USUAL_SPEED_MPS, type AirspaceRequest } from '../../core/plan/types'
import { readPoints } from '../import/read-survey'
import { type GivenTerrain, terrainSourceOf } from '../import/terrain-source'
import { UsageError } from './command'
import { boundsOfCorners, declareBounds } from './map-flags'
import { readPolygonFiles } from './polygon-files'
import { positionText } from './positions'
import { numberFrom, repeated } from './values'

export interface AirspaceFlags {
  minAltitude?: number
  maxAltitude?: number
  noFly?: string[]
  clearance: number
  bounds?: number[]
  start?: string
  speed?: number
}

function noFlyOption(): Option {
  const option = new Option('--no-fly <file>', 'GeoJSON polygons to stay out of; repeatable').argParser(repeated)
  // Commander would take it for the negation of a `--fly`.
  option.negate = false
  return option
}

export const declareAirspaceFlags = (command: Command, usualBounds: string, usualStart: string): Command =>
  declareBounds(command, usualBounds)
    .option('--min-altitude <m>', 'above ground (default: the lowest the survey flew)', numberFrom(0, 20_000))
    .option('--max-altitude <m>', 'above ground (default: the highest the survey flew)', numberFrom(0, 20_000))
    .addOption(noFlyOption())
    .option('--clearance <m>', 'the distance kept from obstacles and slopes', numberFrom(0, 200), DEFAULT_CLEARANCE_M)
    .option('--start <position>', `the take-off, with Z above 0 on a roof (default: ${usualStart})`, positionText)
    .option(
      '--speed <m/s>',
      `over the ground (default: the autopilot's own, taken as ${USUAL_SPEED_MPS})`,
      numberFrom(0.1, 100),
    )

export const readUes = async (
  path: string | undefined,
  frame: Frame,
  terrains: GivenTerrain[],
): Promise<{ points: Point3[]; warnings: string[] }> =>
  path === undefined
    ? { points: [], warnings: [] }
    : readPoints({ path, name: basename(path) }, frame, terrainSourceOf(terrains))

export async function airspaceOf(flags: AirspaceFlags, frame: Frame): Promise<AirspaceRequest> {
  const { minAltitude = null, maxAltitude = null } = flags
  if ((minAltitude ?? 0) > (maxAltitude ?? Infinity)) throw new UsageError('--min-altitude is above --max-altitude.')
  return {
    minAltitudeM: minAltitude,
    maxAltitudeM: maxAltitude,
    noFly: await readPolygonFiles(flags.noFly ?? [], frame),
    clearanceM: flags.clearance,
    bounds: boundsOfCorners(flags.bounds, frame),
    start: flags.start === undefined ? null : parsePosition(flags.start, frame),
    speedMps: flags.speed ?? null,
  }
}
