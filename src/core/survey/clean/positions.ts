import { InputError } from '../../common/errors'
import { RAD_PER_DEG } from '../../common/math'
import { createTangentPlane, wrapDeg } from '../../geo/frame-plane'
import type { Frame } from '../../geo/types'
import { NO_HEIGHT, SUSPECT_COORDINATES } from '../columns/height'
import { NO_POSITION } from '../columns/position'
import { LIMITS, overLimit } from '../limits'
import { type Records, RX, RX_ID, TX, TX_ID } from '../rows/records'
import type { Setup } from '../rows/setup'
import { findStrays, METRES_PER_DEGREE, roughMetres } from './strays'

/**
 * Drops records where one of `facts` is a number that tools write for "no value", and is out of the range of all other
 * values: x = 255 is a real position in a 400 m survey. More than `mostShare` of the records is no accident.
 */
function dropSuspects(records: Records, facts: number[], suspects: number[], mostShare: number, reason: string): void {
  const kept = records.kept()
  const found: { record: number; value: number }[] = []
  let [low, high] = [Infinity, -Infinity]
  for (const fact of facts) {
    for (let i = 0; i < kept.length; i++) {
      const value = records.get(kept[i], fact)
      if (suspects.includes(value)) found.push({ record: kept[i], value })
      else {
        if (value < low) low = value
        if (value > high) high = value
      }
    }
  }
  const margin = 0.1 * (high - low)
  const outside = found.filter(({ value }) => value < low - margin || value > high + margin)
  if (outside.length <= mostShare * kept.length) for (const { record } of outside) records.drop(record, reason)
}

/** Point 2i is the transmitter of `kept[i]`, and point 2i + 1 its UE. */
function groundPoints(records: Records, kept: Int32Array, onEarth: boolean): ReturnType<typeof roughMetres> {
  const spots = new Float64Array(4 * kept.length)
  for (let i = 0; i < spots.length; i++) spots[i] = records.get(kept[i >> 2], (i & 2 ? RX : TX) + (i & 1))
  return roughMetres(spots, onEarth)
}

/** Drops the links of stray fixes. A far end that was typed, listed, or is a named device that is always there, is no stray. */
function dropStrays(records: Records, setup: Setup): void {
  const kept = records.kept()
  const { points, centre } = groundPoints(records, kept, setup.onEarth === true)
  const idOf = (point: number): number => records.get(kept[point >> 1], point & 1 ? RX_ID : TX_ID)
  const deviceOf = (point: number): number => 2 * idOf(point) + (point & 1)
  const strays = new Set(findStrays(points))
  const seenNear = new Set<number>()
  const farCounts = new Map<number, number>()
  for (let point = 0; strays.size > 0 && point < 2 * kept.length; point++) {
    if (strays.has(point)) farCounts.set(deviceOf(point), (farCounts.get(deviceOf(point)) ?? 0) + 1)
    else seenNear.add(deviceOf(point))
  }
  const listed = setup.options.site !== null || setup.sites !== null
  for (const point of strays) {
    const fixedDevice =
      idOf(point) >= 0 && !seenNear.has(deviceOf(point)) && (farCounts.get(deviceOf(point)) ?? 0) >= 10
    if (!fixedDevice && !(listed && point % 2 === 0)) records.drop(kept[point >> 1], 'position far from all the others')
  }
  // However many there are, zeros among coordinates such as UTM's are a receiver with no fix.
  if (setup.onEarth || Math.hypot(...centre) < LIMITS.areaSideM / 4) return
  for (const record of kept) {
    if ([TX, RX].some((end) => records.get(record, end) === 0 && records.get(record, end + 1) === 0))
      records.drop(record, 'position 0,0')
  }
}

export function dropBadPositions(records: Records, setup: Setup): void {
  if (!setup.onEarth) {
    for (const axis of [0, 1]) dropSuspects(records, [TX + axis, RX + axis], SUSPECT_COORDINATES, 0.2, NO_POSITION)
  }
  dropSuspects(records, [TX + 2], [...setup.suspectHeightsM.tx], 0.5, NO_HEIGHT)
  dropSuspects(records, [RX + 2], [...setup.suspectHeightsM.rx], 0.5, NO_HEIGHT)
  if (records.kept().length > 0) dropStrays(records, setup)
}

/** The frame for the kept links: on Earth, about the middle of their ground. Refuses an area that can't be right. */
export function chooseFrame(records: Records, setup: Setup): Frame {
  const kept = records.kept()
  const { points, centre } = groundPoints(records, kept, setup.onEarth === true)
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ]
  for (let i = 0; i < points.length; i++) {
    low[i & 1] = Math.min(low[i & 1], points[i])
    high[i & 1] = Math.max(high[i & 1], points[i])
  }
  const sideM = Math.max(high[0] - low[0], high[1] - low[1])
  if (sideM > LIMITS.areaSideM) {
    const order = setup.onEarth && !setup.projected ? 'as LAT,LON,Z' : "as X,Y,Z in the file's own coordinates"
    const remedy = setup.options.site
      ? `Check that --tx is given ${order}.`
      : 'Check for swapped latitude and longitude, and import far-apart areas one at a time.'
    throw overLimit(
      `The surveyed area, ${Math.round(sideM / 1000)} km across,`,
      `${LIMITS.areaSideM / 1000} km`,
      remedy,
    )
  }
  if (setup.frame) return setup.frame
  if (!setup.onEarth) {
    if (sideM < 0.5 && sideM > 0 && Math.hypot(...centre) > 1 && Math.hypot(...centre) < 202) {
      throw new InputError(
        'All positions lie within half a metre, so x and y may be degrees. If so, set --crs to EPSG:4326.',
      )
    }
    return { kind: 'local' }
  }
  // Rounded, so that the same survey has the same origin in whatever coordinates it comes.
  const round = (angleDeg: number): number => Math.round(1000 * angleDeg) / 1000
  const [eastDeg, northDeg] = [0, 1].map((axis) => (low[axis] + high[axis]) / 2 / METRES_PER_DEGREE)
  const origin = {
    latDeg: round(centre[0] + northDeg),
    lonDeg: round(wrapDeg(centre[1] + eastDeg / Math.cos(centre[0] * RAD_PER_DEG))),
  }
  const { crs } = setup.coordinates
  return setup.projected && crs
    ? { kind: 'projected', origin, crs: crs.name, definition: crs.definition }
    : { kind: 'geographic', origin }
}

/** Turns every kept record's latitudes and longitudes into the frame's metres. */
export function moveIntoFrame(records: Records, frame: Frame): void {
  if (frame.kind === 'local') return
  const plane = createTangentPlane(frame.origin)
  for (const record of records.kept()) {
    for (const end of [TX, RX]) {
      const { x, y } = plane.fromLatLon(records.get(record, end), records.get(record, end + 1))
      records.set(record, end, x)
      records.set(record, end + 1, y)
      if (!Number.isFinite(x)) records.drop(record, 'position on the other side of the Earth')
    }
  }
}

export function dropZeroLengthLinks(records: Records): void {
  for (const record of records.kept()) {
    let squaredM = 0
    for (let axis = 0; axis < 3; axis++)
      squaredM += (records.get(record, TX + axis) - records.get(record, RX + axis)) ** 2
    if (squaredM < 0.01 ** 2) records.drop(record, 'transmitter and receiver at one point')
  }
}
