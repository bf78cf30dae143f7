import { InputError } from '../../common/errors'
import { createProjection } from '../../world/crs'
import { createAttitudeReader } from '../columns/attitude'
import type { Columns } from '../columns/detect'
import { checkLatLon, type PositionReader, unproject } from '../columns/position'
import type { TimeReader } from '../columns/time'
import { noOverlap, onLogCalendar, poseAt } from '../companions/flight-log'
import { createPoseReader, emptyPose, type Pose } from '../companions/pose'
import { createSiteMatcher } from '../companions/site-list'
import type { Row } from '../table/row'
import { requireSameSpace, type Setup } from './setup'

/** Finds the transmitter of each row: in a flight log, a site list, the options or the row itself. */
export interface Transmitter {
  /** The columns it reads. */
  columns: number[]
  /** Whether every row should have a yaw. */
  hasYaw: boolean
  /** The name of the site last located, if it came from a list. */
  siteName?: string
  locate(row: Row, pose: Pose): string | null
  /** Refuses a file that could not be joined at all. */
  finish?(): void
}

function fromFlightLog(
  columns: Columns,
  setup: Setup,
  flight: NonNullable<Setup['flight']>,
  time: TimeReader | null,
): Transmitter {
  if (!time) throw columns.lacks('the time, which joins it to the flight log', 'time')
  if (time.doubt) throw time.doubt
  requireSameSpace(setup, flight.reader.onEarth, `The positions in ${flight.name} are`)
  const { clockOffsetS, maxGapS } = setup.options
  const spanMs = [Infinity, -Infinity]
  let joined = false
  return {
    columns: time.columns,
    hasYaw: flight.reader.angles.includes('yawDeg'),
    locate(row, pose) {
      const timeMs = onLogCalendar(flight, time.read(row) + 1000 * clockOffsetS)
      if (timeMs < spanMs[0]) spanMs[0] = timeMs
      if (timeMs > spanMs[1]) spanMs[1] = timeMs
      const fault = poseAt(flight, timeMs, maxGapS, pose)
      joined ||= fault === null
      return fault
    },
    finish() {
      const apart = spanMs[0] > flight.fixes[flight.fixes.length - 1].timeMs || spanMs[1] < flight.fixes[0].timeMs
      if (!joined && apart && spanMs[0] <= spanMs[1]) throw noOverlap(flight, columns.table.name, spanMs, clockOffsetS)
    },
  }
}

function fromSiteList(columns: Columns, setup: Setup, sites: NonNullable<Setup['sites']>): Transmitter {
  requireSameSpace(setup, sites.reader.onEarth, `The positions in ${sites.columns.table.name} are`)
  const matcher = createSiteMatcher(columns, sites)
  const transmitter: Transmitter = {
    columns: matcher.columns,
    hasYaw: false,
    locate(row, pose) {
      const site = matcher.match(row)
      if (typeof site === 'string') return site
      Object.assign(pose, site.pose)
      transmitter.siteName = site.name
      return null
    },
  }
  return transmitter
}

function fromSite([a, b, heightM]: number[], { coordinates: { crs } }: Setup, rx: PositionReader): Transmitter {
  const site = { ...emptyPose(), a, b, heightM }
  const fault =
    rx.projected && crs ? unproject(createProjection(crs.definition), site) : rx.onEarth && checkLatLon(site)
  if (fault) {
    const form = rx.projected ? `X,Y,Z in ${crs?.name}` : 'LAT,LON,Z, with the latitude first'
    throw new InputError(`The site ${a},${b} is no place on Earth. For this file, --tx is ${form}.`)
  }
  return { columns: [], hasYaw: false, locate: (_, pose) => (Object.assign(pose, site), null) }
}

function fromColumns(columns: Columns, setup: Setup): Transmitter {
  const { options, coordinates } = setup
  const reader = createPoseReader(columns, options, coordinates, ', or give --tx, --sites or --flight-log')
  requireSameSpace(setup, reader.onEarth, `The transmitter's positions in ${columns.table.name} are`)
  for (const heightM of reader.suspectHeightsM) setup.suspectHeightsM.tx.add(heightM)
  return { columns: reader.columns, hasYaw: reader.angles.includes('yawDeg'), locate: reader.read }
}

export function createTransmitter(
  columns: Columns,
  setup: Setup,
  rx: PositionReader,
  time: TimeReader | null,
): Transmitter {
  const { flight, sites, options } = setup
  let source: Transmitter
  if (flight) source = fromFlightLog(columns, setup, flight, time)
  else if (sites) source = fromSiteList(columns, setup, sites)
  else if (options.site) source = fromSite(options.site, setup, rx)
  else return fromColumns(columns, setup)

  // The rows themselves may hold the angles that the other source lacks.
  const attitude = createAttitudeReader(columns, options.units, (flight ?? sites)?.reader.angles)
  if (attitude.angles.length === 0) return source
  const { locate } = source
  source.hasYaw ||= attitude.angles.includes('yawDeg')
  source.locate = (row, pose) => {
    const fault = locate(row, pose)
    attitude.read(row, pose)
    return fault
  }
  return source
}
