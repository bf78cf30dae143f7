import { InputError } from '../../common/errors'
import { quantile } from '../../common/math'
import { createProjection } from '../../world/crs'
import { latLonText } from '../../world/frame'
import { type Answer, confirming, ImportQuestion } from '../question'
import { parseDegrees, parseNumber } from '../table/numbers'
import type { Row } from '../table/row'
import type { Columns } from './detect'
import { asUnit, type Field, inUnit } from './field'
import type { End } from './header'
import { settleShift } from './position-grid'
import { parsePair } from './position-pair'
import { UNITS } from './roles'
import { checkLatLon, type Coordinates, type PositionReader, type Spot, unproject } from './spot'

type CoordinateUnit = keyof typeof UNITS.coordinate

/** Latitudes and longitudes of the first rows as they are written, without those that say "no fix". */
type Written = [lat: number[], lon: number[]]

const isFix = (value: number): boolean =>
  Number.isFinite(value) && value !== 0 && Math.abs(value) !== 999 && Math.abs(value) < 2147483647

function fits([lats, lons]: Written, unit: CoordinateUnit, share: number): boolean {
  const { convert } = UNITS.coordinate[unit]
  const within = (values: number[], limit: number): boolean =>
    values.filter((value) => Math.abs(convert(value)) <= limit).length >= share * values.length
  return within(lats, 90) && within(lons, unit === 'deg' ? 360 : 180)
}

/** The units in which values that are no degrees make a place, the likeliest first. */
function unitsFitting(written: Written): CoordinateUnit[] {
  const largest = Math.max(...written.map((values) => Math.abs(quantile(values, 0.5)) || 0))
  const isWhole = written.flat().every(Number.isInteger)
  const sized: CoordinateUnit[] =
    largest > 1.8e6 ? (isWhole ? ['e7', 'e6'] : []) : largest > 18_000 ? ['ddmmss'] : largest > 180 ? ['nmea'] : []
  return sized.filter((unit) => fits(written, unit, 0.98))
}

const middleOf = (written: Written, convert: Field['convert']): { latDeg: number; lonDeg: number } => {
  const [latDeg, lonDeg] = written.map((values) => convert(quantile(values, 0.5)))
  return { latDeg, lonDeg }
}

/** Degrees on another datum are shifted, where the user names one. A flight log's come from GNSS. */
function placer(
  columns: Columns,
  coordinates: Coordinates,
  middle: ReturnType<typeof middleOf>,
): PositionReader['place'] {
  if (!coordinates.crs?.geographic || columns.setting.kind === 'flight-log') return checkLatLon
  settleShift(columns, coordinates, middle)
  const projection = createProjection(coordinates.crs.definition)
  return (spot) => checkLatLon(spot) ?? unproject(projection, Object.assign(spot, { a: spot.b, b: spot.a }))
}

/** Finds the unit of values that are no degrees, or says what else they may be. */
function settleUnit(columns: Columns, end: End, [lat, lon]: Field[], written: Written): CoordinateUnit {
  const fitting = lat.assumed && lon.assumed ? unitsFitting(written) : []
  const isLat = !fits([written[0], []], lat.unit as CoordinateUnit, 0.5)
  const value = quantile(written[isLat ? 0 : 1], 0.5)
  const fault = `Column "${columns.table.headers[(isLat ? lat : lon).column]}" of ${columns.table.name} holds ${Number(value.toPrecision(10))}, which is no ${isLat ? 'latitude' : 'longitude'}.`
  const answerOf = (unit: CoordinateUnit): Answer => asUnit(unit, lat.role, lon.role)
  // Whole metres of a grid have up to 8 digits, and would pass for small degrees × 1e7.
  if (fitting.length === 1 && fitting[0] !== 'ddmmss') {
    const [unit] = fitting
    const answer = confirming(answerOf(unit))
    columns.warn(
      `The positions in ${columns.table.name} are read as ${answer.label}, which puts them at ${latLonText(middleOf(written, UNITS.coordinate[unit].convert))}.`,
      answer,
    )
    return unit
  }
  if (fits([written[1], written[0]], lat.unit as CoordinateUnit, 0.5)) {
    throw new ImportQuestion(`${fault} Latitude and longitude look swapped.`, [
      columns.asRoles('swap them', { [lat.role]: lon.column, [lon.role]: lat.column }),
    ])
  }
  if (!lat.assumed)
    throw new InputError(
      `${fault} Check its unit, which is set to ${UNITS.coordinate[lat.unit as CoordinateUnit].label}.`,
    )
  throw new ImportQuestion(`${fault} If the positions are in a grid's metres, give --crs as well.`, [
    ...fitting.map((unit) => ({
      ...answerOf(unit),
      label: `${answerOf(unit).label}: ${latLonText(middleOf(written, UNITS.coordinate[unit].convert))}`,
    })),
    columns.asRoles('x and y in metres', { [`${end}_x`]: lon.column, [`${end}_y`]: lat.column }),
  ])
}

/** The hemisphere that ends a header, as in "Lon [°W]" and "lat_south". "N/S" and "negative is W" name none. */
const hemisphereIn = (header: string): string =>
  /^[\w .]*?(?:lat|lon|lng)[a-z]*[\s_([]+(?:(?:°|deg(?:rees?)?)[\s_]*)?(s|south|w|west)[)\]]?$/i.exec(header)?.[1] ??
  'N'

/** Gives a coordinate the sign of its hemisphere. NaN where that is blank. */
function signed(value: number, hemisphere: string): number {
  const letter = hemisphere.charAt(0).toUpperCase()
  return letter === 'S' || letter === 'W' ? -Math.abs(value) : letter === 'N' || letter === 'E' ? value : NaN
}

export function latLonReader(columns: Columns, end: End, fields: Field[], coordinates: Coordinates): PositionReader {
  const { sample, decimal } = columns.table
  const [ns, ew] = [columns.one(`${end}_ns`), columns.one(`${end}_ew`)]
  const stated = fields.map(({ column }) => hemisphereIn(columns.table.headers[column].slice(0, 200)))
  const written = fields.map(({ column }, axis) =>
    sample
      .map(({ cells }) => {
        const cell = (cells[column] ?? '').slice(0, 60)
        return signed(parseNumber(cell, decimal) || parseDegrees(cell), cells[[ns, ew][axis]] ?? stated[axis])
      })
      .filter(isFix),
  ) as Written
  // A unit that is given for one coordinate holds for both.
  const given = fields.find(({ assumed }) => !assumed)?.unit as CoordinateUnit | undefined
  const unit = fits(written, given ?? 'deg', 0.5) ? (given ?? 'deg') : settleUnit(columns, end, fields, written)
  const [lat, lon] = fields.map((field) => (field.assumed ? inUnit(columns, field, unit) : field))
  const place = placer(columns, coordinates, middleOf(written, lat.convert))
  const degrees = (row: Row, { column, convert }: Field): number => {
    const value = row.number(column)
    return convert(Number.isNaN(value) ? parseDegrees(row.text(column)) : value)
  }
  const read: PositionReader['read'] = (row, spot) => {
    spot.a = signed(degrees(row, lat), ns < 0 ? stated[0] : row.text(ns))
    spot.b = signed(degrees(row, lon), ew < 0 ? stated[1] : row.text(ew))
    return place(spot)
  }
  return { onEarth: true, projected: false, unit, columns: [lat.column, lon.column, ns, ew], place, read }
}

/** Reads both coordinates from one cell. */
export function pairReader(columns: Columns, field: Field, coordinates: Coordinates): PositionReader {
  const { column, role } = field
  const pairs = columns.table.sample.flatMap(({ cells }) => parsePair(cells[column] ?? '') ?? [])
  const written: Written = [
    pairs.map(({ first }) => first).filter(isFix),
    pairs.map(({ second }) => second).filter(isFix),
  ]
  const turned: Written = [written[1], written[0]]
  const byHeader = /lat.*(lon|lng)|((lon|lng).*lat)/.exec(columns.headers[column].phrase.join(''))
  const byRange = fits(written, 'deg', 0.5) === fits(turned, 'deg', 0.5) ? null : fits(written, 'deg', 0.5)
  const shown =
    (field.assumed ? null : field.unit) ??
    pairs[0]?.order ??
    (byHeader && (byHeader[2] ? 'lon-lat' : 'lat-lon')) ??
    (byRange === null ? null : byRange ? 'lat-lon' : 'lon-lat')
  const anchor = coordinates.near ?? coordinates.typed
  const isAtAnchor = (pair: Written): boolean => {
    const { latDeg, lonDeg } = middleOf(pair, (value) => value)
    return anchor !== null && Math.hypot(latDeg - anchor.latDeg, lonDeg - anchor.lonDeg) < 2
  }
  const latFirst = shown ? shown === 'lat-lon' : isAtAnchor(written) || !isAtAnchor(turned)
  const [order, otherOrder] = latFirst ? (['lat-lon', 'lon-lat'] as const) : (['lon-lat', 'lat-lon'] as const)
  columns.note(column, role, order)
  const ordered = latFirst ? written : turned
  const unit = fits(ordered, 'deg', 0.5) ? 'deg' : unitsFitting(ordered).find((each) => each === 'nmea')
  if (!unit) {
    throw new InputError(
      `${columns.quoted(column)} holds no latitude and longitude in degrees. Put the two coordinates in a column each.`,
    )
  }
  const { convert } = UNITS.coordinate[unit]
  if (!shown && pairs.length > 0) {
    columns.warn(
      `${columns.quoted(column)} would be at ${latLonText(middleOf([ordered[1], ordered[0]], convert))} with the ${UNITS.order[otherOrder].label}. It is read with the ${UNITS.order[order].label}, at ${latLonText(middleOf(ordered, convert))}.`,
      asUnit(otherOrder, role),
      confirming(asUnit(order, role)),
    )
  }
  const place = placer(columns, coordinates, middleOf(ordered, convert))
  const read = (row: Row, spot: Spot): string | null => {
    const { first = NaN, second = NaN } = parsePair(row.text(column)) ?? {}
    spot.a = convert(latFirst ? first : second)
    spot.b = convert(latFirst ? second : first)
    return place(spot)
  }
  return { onEarth: true, projected: false, unit, columns: [column], place, read }
}
