import { InputError } from '../../common/errors'
import { createAttitudeReader } from '../columns/attitude'
import type { Columns } from '../columns/detect'
import type { HeightBasis } from '../columns/height'
import type { PositionReader } from '../columns/spot'
import type { TimeReader } from '../columns/time'
import { joinFlight } from '../companions/flight-join'
import { createPoseReader, emptyPose, type Pose } from '../companions/pose'
import { createSiteMatcher } from '../companions/site-list'
import type { Row } from '../table/row'
import { requireSameSpace, type Setup } from './setup'
import { fromCellIds, lacksTransmitter, orByCellId } from './unplaced'

/** Finds the transmitter of each row: in a flight log, a site list, the options or the row itself. */
export interface Transmitter {
  /** The columns it reads. */
  columns: number[]
  /** Whether every row should have a yaw. */
  hasYaw: boolean
  basis: HeightBasis | null
  /** The name of the site last located, if it came from a list or from several ids. */
  siteName?: string
  /** Whether that site has no position. */
  isUnplaced?: boolean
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
  requireSameSpace(setup, flight.reader.onEarth, `The positions in ${flight.name} are`)
  const { angles, height } = flight.reader
  return { ...joinFlight(columns, flight, time, setup.options), hasYaw: angles.includes('yawDeg'), basis: height.basis }
}

function fromSiteList(columns: Columns, setup: Setup, sites: NonNullable<Setup['sites']>): Transmitter {
  requireSameSpace(setup, sites.reader.onEarth, `The positions in ${sites.columns.table.name} are`)
  const matcher = createSiteMatcher(columns, sites)
  const transmitter: Transmitter = {
    columns: matcher.columns,
    hasYaw: false,
    basis: sites.reader.height.basis,
    locate(row, pose) {
      const site = matcher.match(row)
      if (typeof site === 'string') return site
      Object.assign(pose, site.pose)
      transmitter.siteName = site.name
      setup.cells.listed.set(site.name, site)
      return null
    },
  }
  return transmitter
}

function fromSite(
  [a, b, heightM]: number[],
  { coordinates: { crs }, options }: Setup,
  rx: Omit<PositionReader, 'read'>,
): Transmitter {
  const site = { ...emptyPose(), a, b, heightM }
  if (rx.place(site)) {
    const form = rx.projected ? `X,Y,Z in ${crs?.name}` : 'LAT,LON,Z, with the latitude first'
    throw new InputError(`The site ${a},${b} is no place on Earth. For this file, --tx is ${form}.`)
  }
  const datum = options.txDatum
  const basis: HeightBasis = {
    name: 'The height in --tx',
    datum,
    isChosen: true,
    word: null,
    carrier: 'mast',
    typicalM: heightM,
  }
  return { columns: [], hasYaw: false, basis, locate: (_, pose) => (Object.assign(pose, site), null) }
}

function fromColumns(columns: Columns, setup: Setup): Transmitter {
  const { options, coordinates } = setup
  const reader = createPoseReader(
    columns,
    'tx',
    options,
    coordinates,
    setup.setting.ueFlies ? ', or give --tx or --sites' : ', or give --tx, --sites or --flight-log',
  )
  requireSameSpace(setup, reader.onEarth, `The transmitter's positions in ${columns.table.name} are`)
  for (const heightM of reader.height.suspectsM) setup.suspectHeightsM.tx.add(heightM)
  return {
    columns: reader.columns,
    hasYaw: reader.angles.includes('yawDeg'),
    basis: reader.height.basis,
    locate: reader.read,
    finish: reader.finish,
  }
}

export function createTransmitter(
  columns: Columns,
  setup: Setup,
  rx: Omit<PositionReader, 'read'>,
  time: TimeReader | null,
): Transmitter {
  const { sites, options } = setup
  const flight = setup.flight?.end === 'tx' ? setup.flight : null
  const isBare = !flight && !sites && !options.site && lacksTransmitter(columns)
  const mayLack = isBare || (options.locateSites && !flight && !options.site)
  const byId = mayLack ? fromCellIds(columns, setup, rx) : null
  const orById = (placed: Transmitter): Transmitter => (byId ? orByCellId(placed, byId) : placed)
  let source: Transmitter
  if (flight) source = fromFlightLog(columns, setup, flight, time)
  else if (sites) source = orById(fromSiteList(columns, setup, sites))
  else if (options.site) source = fromSite(options.site, setup, rx)
  else if (isBare && byId) source = byId
  else return orById(fromColumns(columns, setup))

  // The rows themselves may hold the angles that the other source lacks.
  const attitude = createAttitudeReader(columns, (flight ?? sites)?.reader.angles)
  if (attitude.angles.length === 0) return source
  const { locate, finish } = source
  source.finish = () => (finish?.(), attitude.finish())
  source.hasYaw ||= attitude.angles.includes('yawDeg')
  source.locate = (row, pose) => {
    const fault = locate(row, pose)
    attitude.read(row, pose)
    return fault
  }
  return source
}
