import { InputError } from '../../common/errors'
import { type Crs, createProjection, type Projection } from '../../world/crs'
import { wrapDeg } from '../../world/frame-plane'
import type { ImportOptions } from '../options'
import { parseDegrees } from '../table/numbers'
import type { Row } from '../table/row'
import type { Columns } from './detect'
import { type Field, fieldOf, sampleNumbers } from './field'
import type { End } from './headers'

/** A position on the ground: x and y in local metres, or else latitude and longitude. */
export interface Spot {
  a: number
  b: number
}

/** Reads one end's position on the ground from a row. */
export interface PositionReader {
  /** Whether spots are latitude and longitude. */
  onEarth: boolean
  /** Whether the columns are x and y of the `Crs`. */
  projected: boolean
  columns: number[]
  /** Fills `spot`, or says why it can't. */
  read(row: Row, spot: Spot): string | null
}

export const NO_POSITION = 'missing or infinite position'

/** Checks a spot of latitude and longitude, and brings longitudes of 0 … 360 into −180 … 180. */
export function checkLatLon(spot: Spot): string | null {
  if (!Number.isFinite(spot.a + spot.b)) return NO_POSITION
  if (spot.a === 0 && spot.b === 0) return 'position 0,0'
  if (Math.abs(spot.a) > 90 || spot.b < -180 || spot.b > 360) return 'impossible latitude or longitude'
  if (spot.b > 180) spot.b = wrapDeg(spot.b)
  return null
}

/** Turns a spot of easting and northing into latitude and longitude. */
export function unproject(projection: Projection, spot: Spot): string | null {
  if (!Number.isFinite(spot.a + spot.b)) return NO_POSITION
  const { latDeg, lonDeg } = projection.toLatLon(spot.a, spot.b)
  spot.a = latDeg
  spot.b = lonDeg
  return checkLatLon(spot) && 'position outside the coordinate system'
}

function latLonReader(columns: Columns, lat: Field, lon: Field): PositionReader {
  const { table } = columns
  const mostlyOver = (field: Field, limit: number): number | undefined => {
    const values = sampleNumbers(table, field.column).map(field.convert)
    const over = values.filter((value) => Math.abs(value) > limit && Math.abs(value) !== 999 && value !== 2147483647)
    return 2 * over.length > values.length ? over[0] : undefined
  }
  const [latitude, longitude] = [mostlyOver(lat, 90), mostlyOver(lon, 360)]
  if (latitude !== undefined || longitude !== undefined) {
    const [what, field, value] = latitude === undefined ? ['longitude', lon, longitude] : ['latitude', lat, latitude]
    const remedy =
      Math.abs(value ?? 0) <= 180
        ? 'Latitude and longitude look swapped: correct the headers, or name the columns with --column.'
        : 'If the positions are in metres, name the columns as x and y with --column, and give --crs.'
    throw new InputError(
      `Column "${table.headers[field.column]}" of ${table.name} holds ${value}, which is no ${what}. ${remedy}`,
    )
  }
  const degrees = (row: Row, { column, convert }: Field): number => {
    const value = row.number(column)
    return Number.isNaN(value) ? parseDegrees(row.text(column)) : convert(value)
  }
  const read: PositionReader['read'] = (row, spot) => {
    spot.a = degrees(row, lat)
    spot.b = degrees(row, lon)
    return checkLatLon(spot)
  }
  return { onEarth: true, projected: false, columns: [lat.column, lon.column], read }
}

const UTM_ZONE = /^([1-9]|[1-5]\d|60)\s?([C-X]|north|south)$/i

/** The projection of a zone such as "33N" or "34H". Null for a text that is no zone. */
function zoneProjection(text: string, northingM: number, fileName: string): Projection | null {
  const [, zone, letter] = UTM_ZONE.exec(text.toUpperCase()) ?? []
  if (!zone) return null
  // "S" is "south" to some tools, and to others the band from 32° to 40° north, which has these northings.
  if (letter === 'S' && northingM > 3.53e6 && northingM < 4.44e6) {
    const [north, south] = [32600, 32700].map((base) => `--crs EPSG:${base + Number(zone)}`)
    throw new InputError(
      `UTM zone "${text}" in ${fileName} could be band S (${north}) or the southern hemisphere (${south}).`,
    )
  }
  const south = letter < 'N' || letter.startsWith('S')
  return createProjection(`EPSG:${(south ? 32700 : 32600) + Number(zone)}`)
}

function xyReader(columns: Columns, x: Field, y: Field, zoneColumn: number, crs: Crs | null): PositionReader {
  const used = [x.column, y.column]
  // With no unit in the header, a grid's coordinates are in the grid's own unit.
  const scale = crs && !x.assumed ? 1 / crs.unitM : 1
  const readPlain: PositionReader['read'] = (row, spot) => {
    spot.a = x.convert(row.number(x.column)) * scale
    spot.b = y.convert(row.number(y.column)) * scale
    return Math.abs(spot.a) < 1e9 && Math.abs(spot.b) < 1e9 ? null : NO_POSITION
  }
  if (!crs && zoneColumn < 0) return { onEarth: false, projected: false, columns: used, read: readPlain }

  const fixed = crs && createProjection(crs.definition)
  const zones = new Map<string, Projection | null>()
  const last = { x: NaN, y: NaN, zone: '', a: 0, b: 0, fault: null as string | null }
  const read: PositionReader['read'] = (row, spot) => {
    const fault = readPlain(row, spot)
    if (fault) return fault
    if (spot.a === 0 && spot.b === 0 && !crs?.definition.includes('+x_0=0 +y_0=0')) return 'position 0,0'
    const zone = fixed ? '' : row.text(zoneColumn)
    // One end stays put for many rows, and a projection costs more than all the rest of a row.
    if (spot.a !== last.x || spot.b !== last.y || zone !== last.zone) {
      if (!fixed && !zones.has(zone)) zones.set(zone, zoneProjection(zone, spot.b, columns.table.name))
      const projection = fixed ?? zones.get(zone)
      Object.assign(last, { x: spot.a, y: spot.b, zone })
      last.fault = projection ? unproject(projection, spot) : 'unreadable UTM zone'
      Object.assign(last, spot)
    }
    spot.a = last.a
    spot.b = last.b
    return last.fault
  }
  return {
    onEarth: true,
    projected: crs !== null && !crs.geographic,
    columns: fixed ? used : [...used, zoneColumn],
    read,
  }
}

/** How x and y columns are to be understood. */
export interface Coordinates {
  crs: Crs | null
  /** Which pair to read where a file has both. */
  prefer: 'lat-lon' | 'x-y'
}

/** Null if the table has no position for this end. */
export function createPositionReader(
  columns: Columns,
  end: End,
  units: ImportOptions['units'],
  { crs, prefer }: Coordinates,
): PositionReader | null {
  const rankOf = (a: 'lat' | 'x', b: 'lon' | 'y'): number =>
    Math.max(columns.rankOf(`${end}_${a}`), columns.rankOf(`${end}_${b}`))
  const [latLonRank, xyRank] = [rankOf('lat', 'lon'), rankOf('x', 'y')]
  const useXy = xyRank < latLonRank || (xyRank === latLonRank && prefer === 'x-y')
  const [a, b] = (useXy ? (['x', 'y'] as const) : (['lat', 'lon'] as const)).map((axis) =>
    fieldOf(columns, `${end}_${axis}`, units),
  )
  if (!a || !b) return null
  if (!useXy) return latLonReader(columns, a, b)
  const zoneColumn = columns.one(`${end}_zone`)
  const zoned = zoneColumn >= 0 && columns.table.sample.some(({ cells }) => UTM_ZONE.test(cells[zoneColumn] ?? ''))
  return xyReader(columns, a, b, zoned ? zoneColumn : -1, crs)
}

/** The refusal for an end with no position, naming the half of a pair that is missing if the other half is there. */
export function lacksPosition(columns: Columns, end: End, otherRemedy = ''): InputError {
  const who = end === 'tx' ? 'transmitter' : 'UE'
  const halves = { lat: 'lon', lon: 'lat', x: 'y', y: 'x' } as const
  for (const [found, lacking] of Object.entries(halves) as [keyof typeof halves, keyof typeof halves][]) {
    if (columns.rankOf(`${end}_${found}`) < Infinity)
      return columns.lacks(`the ${who}'s ${end}_${lacking}`, `${end}_${lacking}`)
  }
  return columns.lacks(
    `the ${who}'s position`,
    `${end}_lat`,
    ` and ${end}_lon (or ${end}_x and ${end}_y)${otherRemedy}`,
  )
}
