import { InputError } from '../../common/errors'
import { quantile } from '../../common/math'
import { createProjection, crsNear, degreesOutside, type Projection } from '../../world/crs'
import { latLonText } from '../../world/frame'
import { wrapDeg } from '../../world/frame-plane'
import type { LatLon } from '../../world/types'
import { type Answer, confirming, ImportQuestion } from '../question'
import type { Columns } from './detect'
import { type Field, sampleNumbers } from './field'
import type { End } from './header'
import { checkLatLon, type Coordinates, NO_POSITION, type PositionReader, type Spot, unproject } from './spot'

const UTM_ZONE = /^([1-9]|[1-5]\d|60)\s?([C-X]|north|south)$/i

/** The projection of a zone such as "33N" or "34H". Null for a text that is no zone. */
function zoneProjection(text: string, northingM: number, fileName: string): Projection | null {
  const [, zone, letter] = UTM_ZONE.exec(text.toUpperCase()) ?? []
  if (!zone) return null
  // "S" is "south" to some tools, and to others the band from 32° to 40° north, which has these northings.
  if (letter === 'S' && northingM > 3.53e6 && northingM < 4.44e6) {
    const answer = (label: string, base: number): Answer => {
      const crs = `EPSG:${base + Number(zone)}`
      return { label, flag: `--crs ${crs}`, patch: { crs } }
    }
    throw new ImportQuestion(`The S of UTM zone "${text}" in ${fileName} could be a band or a hemisphere.`, [
      answer('band S, north of the equator', 32600),
      answer('the southern hemisphere', 32700),
    ])
  }
  const south = letter < 'N' || letter.startsWith('S')
  return createProjection(`EPSG:${(south ? 32700 : 32600) + Number(zone)}`)
}

const AXES: Record<'en' | 'ne', Answer> = {
  en: { label: 'x is the easting', flag: '--axes en', patch: { axes: 'en' } },
  ne: { label: 'x is the northing', flag: '--axes ne', patch: { axes: 'ne' } },
}
/** A grid is often used a little beyond its own area, and a UTM zone for the whole of a country. */
const [AT_EDGE_DEG, FAR_DEG] = [0.3, 5]

/** Takes the datum shift that suits a place, once for all the files of an import. */
export function settleShift(columns: Columns, coordinates: Coordinates, place: LatLon): void {
  const { crs } = coordinates
  if (!crs || !Number.isFinite(place.latDeg + place.lonDeg)) return
  coordinates.crs = { ...crsNear(crs, place), shifts: [] }
  if (coordinates.crs.lacksShift) {
    columns.warn(
      'The coordinate system has no known shift to WGS 84 for this place, so the survey may lie some hundreds of metres off on other maps. To correct that, give --crs a PROJ string with +towgs84.',
    )
  }
}

/** Whether x holds the northing, as it does for the surveyors of many countries. `middle` is a typical x and y. */
function settleAxes(columns: Columns, coordinates: Coordinates, [x, y]: number[], isOpen: boolean): boolean {
  const { crs, axes, near } = coordinates
  let swapped = isOpen && axes === 'ne'
  if (!crs || !Number.isFinite(x + y)) return swapped
  const projection = createProjection(crs.definition)
  const places = [projection.toLatLon(x, y), projection.toLatLon(y, x)]
  const outside = places.map((place) => (crs.area ? degreesOutside(crs.area, place) : 0))
  const positions = `The positions in ${columns.table.name}`
  if (isOpen && axes === null) {
    const [asIs, turned] = places.map(({ latDeg, lonDeg }) =>
      near ? Math.hypot(latDeg - near.latDeg, wrapDeg(lonDeg - near.lonDeg)) : NaN,
    )
    // An earlier survey shows which it is, unless both readings are about as near to it.
    const isShown = crs.northingFirst && Math.max(asIs, turned) > 0.05 + 3 * Math.min(asIs, turned)
    swapped = isShown
      ? turned < asIs
      : outside[1] <= AT_EDGE_DEG && outside[0] > (crs.northingFirst ? AT_EDGE_DEG : FAR_DEG)
    if (swapped) {
      const why = isShown ? 'near the survey' : `in the area of ${crs.name}`
      columns.warn(
        `${positions} lie ${why} only if x is the northing, so it is read that way: at ${latLonText(places[1])}.`,
        AXES.en,
      )
    } else if (crs.northingFirst && !isShown && outside[1] <= AT_EDGE_DEG) {
      columns.warn(
        `In ${crs.name}, surveyors write the northing as X, and GIS tools the easting. ${positions} would be at ${latLonText(places[1])} the surveyors' way. They are read the other way, at ${latLonText(places[0])}.`,
        AXES.ne,
        confirming(AXES.en),
      )
    }
  }
  const place = places[Number(swapped)]
  if (outside[Number(swapped)] > FAR_DEG) {
    if (!Number.isFinite(place.latDeg + place.lonDeg))
      throw new InputError(`${positions}, such as ${x}, ${y}, are no place in ${crs.name}. Check --crs.`)
    columns.warn(`${positions} land at ${latLonText(place)}, far outside the area of ${crs.name}. Check --crs.`)
  }
  settleShift(columns, coordinates, place)
  return swapped
}

/** The column of UTM zones, if it holds any. */
function zoneColumnOf(columns: Columns, end: End): number {
  const column = columns.one(`${end}_zone`)
  return columns.table.sample.some(({ cells }) => UTM_ZONE.test(cells[column] ?? '')) ? column : -1
}

export function xyReader(columns: Columns, end: End, [x, y]: Field[], coordinates: Coordinates): PositionReader {
  const used = [x.column, y.column]
  const zoneColumn = zoneColumnOf(columns, end)
  // With no unit in the header, a grid's coordinates are in the grid's own unit.
  const scale = coordinates.crs && !x.assumed ? 1 / coordinates.crs.unitM : 1
  const middle = [x, y].map(({ column, convert }) => {
    const values = sampleNumbers(columns.table, column).filter((value) => value !== 0)
    return scale * convert(quantile(values, 0.5))
  })
  const isOpen = !/east|rechts|^(utm)?e$/.test(columns.headers[x.column].subject)
  const swapped = settleAxes(columns, coordinates, middle, isOpen)
  const { crs } = coordinates
  const [east, north] = swapped ? [y, x] : [x, y]
  const readPlain: PositionReader['read'] = (row, spot) => {
    spot.a = east.convert(row.number(east.column)) * scale
    spot.b = north.convert(row.number(north.column)) * scale
    return Math.abs(spot.a) < 1e9 && Math.abs(spot.b) < 1e9 ? null : NO_POSITION
  }
  const fixed = crs && createProjection(crs.definition)
  const projected = crs !== null && !crs.geographic
  const place = (spot: Spot): string | null => {
    // Beside degrees or UTM zones, a site is typed as latitude and longitude.
    if (!crs && zoneColumn >= 0) return checkLatLon(spot)
    if (crs?.geographic || swapped) [spot.a, spot.b] = [spot.b, spot.a]
    return fixed && unproject(fixed, spot)
  }
  const common = { projected, unit: x.unit, place }
  if (!crs && zoneColumn < 0) return { ...common, onEarth: false, columns: used, read: readPlain }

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
  return { ...common, onEarth: true, columns: fixed ? used : [...used, zoneColumn], read }
}
