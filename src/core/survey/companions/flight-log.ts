import { InputError } from '../../common/errors'
import { wrapDeg } from '../../world/frame-plane'
import { findStrays, roughMetres } from '../clean/strays'
import { Columns } from '../columns/detect'
import type { Coordinates } from '../columns/position'
import { createTimeReader, DAY_MS, timeText } from '../columns/time'
import type { ImportOptions } from '../options'
import { Ledger } from '../rows/ledger'
import { forEachListRow, shapeFault, type Table } from '../table/table'
import { createPoseReader, emptyPose, type Pose, type PoseReader } from './pose'

interface Fix extends Pose {
  timeMs: number
  line: number
}

export interface FlightLog {
  name: string
  reader: PoseReader
  /** In order of time. */
  fixes: Fix[]
}

const NO_TIME = 'missing or unreadable time'
const BEFORE_OR_AFTER = "outside the flight log's time"

export async function readFlightLog(
  table: Table,
  options: ImportOptions,
  coordinates: Coordinates,
  survey: Ledger,
): Promise<FlightLog> {
  const columns = new Columns(table, options, 'flightColumns', 'tx')
  const reader = createPoseReader(columns, options, coordinates)
  const time = createTimeReader(columns, { ...options, units: {} }, true)
  if (!time) throw columns.lacks('the time', 'time')
  if (time.doubt) throw time.doubt
  const needed = Math.max(...reader.columns, ...time.columns) + 1
  const ledger = new Ledger([table.name])
  const read: Fix[] = []
  await forEachListRow(table, (row) => {
    const fix = { ...emptyPose(), timeMs: time.read(row), line: row.line }
    const fault =
      shapeFault(table, row, needed) ?? reader.read(row, fix) ?? (Number.isFinite(fix.timeMs) ? null : NO_TIME)
    if (fault) ledger.drop(fault, 0, row.line)
    else read.push(fix)
  })
  const strays = new Set(
    findStrays(roughMetres(Float64Array.from(read.flatMap(({ a, b }) => [a, b])), reader.onEarth).points),
  )
  const fixes = read.filter((fix, i) => {
    // A height that is a "no value" number, with no such height next to it, is one.
    const leaps = [read[i - 1], read[i + 1]].some((next) => next && Math.abs(next.heightM - fix.heightM) > 50)
    const fault = strays.has(i)
      ? 'far from all other fixes'
      : leaps && reader.suspectHeightsM.includes(fix.heightM)
        ? 'missing height'
        : null
    if (fault) ledger.drop(fault, 0, fix.line)
    return !fault
  })
  if (fixes.length === 0) throw new InputError(`${table.name} has no usable fix (${ledger.describe()}).`)
  if (ledger.describe()) survey.warn(`Some fixes of ${table.name} were left out (${ledger.describe()}).`)

  const lowestM = fixes.reduce((lowest, { heightM }) => Math.min(lowest, heightM), Infinity)
  const [heightColumn] = columns.candidates('tx_z')
  const fromSea = options.txHeightM === null && columns.headers[heightColumn].absolute
  if (options.txHeightM === null && options.txOffsetM === 0 && lowestM > (fromSea ? 5 : 150)) {
    survey.warn(
      `The lowest height in ${table.name} is ${lowestM.toFixed(0)} m, so its heights may be above sea level. If so, set --tx-offset to minus the ground's elevation.`,
    )
  }
  return { name: table.name, reader, fixes: fixes.sort((a, b) => a.timeMs - b.timeMs) }
}

/** A time on the log's calendar, for when just one of the two logs has dates. */
export function onLogCalendar({ fixes }: FlightLog, timeMs: number): number {
  const startMs = fixes[0].timeMs
  if (timeMs < DAY_MS === startMs < DAY_MS) return timeMs
  return timeMs + DAY_MS * Math.round((startMs - timeMs) / DAY_MS)
}

/** Interpolates the pose at a time, or says why it can't. Longitude, yaw and roll turn the short way round. */
export function poseAt({ fixes, reader }: FlightLog, timeMs: number, maxGapS: number, pose: Pose): string | null {
  if (!Number.isFinite(timeMs)) return NO_TIME
  // Half a millisecond forgives the rounding of times written as seconds or days.
  if (timeMs < fixes[0].timeMs - 0.5 || timeMs > fixes[fixes.length - 1].timeMs + 0.5) return BEFORE_OR_AFTER
  let low = 0
  for (let high = fixes.length; high - low > 1;) {
    const middle = (low + high) >> 1
    if (fixes[middle].timeMs <= timeMs + 0.5) low = middle
    else high = middle
  }
  const from = fixes[low]
  const to = timeMs - from.timeMs <= 0.5 ? from : fixes[low + 1]
  if (to.timeMs - from.timeMs > 1000 * maxGapS) return 'in a gap of the flight log longer than --max-gap'
  const share = to === from ? 0 : (timeMs - from.timeMs) / (to.timeMs - from.timeMs)
  pose.a = from.a + share * (to.a - from.a)
  pose.b = reader.onEarth ? wrapDeg(from.b + share * wrapDeg(to.b - from.b)) : from.b + share * (to.b - from.b)
  pose.heightM = from.heightM + share * (to.heightM - from.heightM)
  pose.yawDeg = from.yawDeg + share * wrapDeg(to.yawDeg - from.yawDeg)
  pose.pitchDeg = from.pitchDeg + share * (to.pitchDeg - from.pitchDeg)
  pose.rollDeg = from.rollDeg + share * wrapDeg(to.rollDeg - from.rollDeg)
  return null
}

/** The refusal for a radio log, from `firstMs` to `lastMs` with `offsetS` added, that misses the flight altogether. */
export function noOverlap(
  { name, fixes }: FlightLog,
  logName: string,
  [firstMs, lastMs]: number[],
  offsetS: number,
): InputError {
  const [startMs, endMs] = [fixes[0].timeMs, fixes[fixes.length - 1].timeMs]
  // Time zones differ by whole quarters of an hour.
  const zoneMs = 900_000 * Math.round((startMs + endMs - firstMs - lastMs) / 2 / 900_000)
  const isZone = Math.abs(zoneMs) <= DAY_MS && firstMs + zoneMs <= endMs && lastMs + zoneMs >= startMs
  const remedy = isZone
    ? `If they are in different time zones, set --clock-offset to ${offsetS + zoneMs / 1000} s.`
    : `If they started together, set --clock-offset to ${Math.round(1000 * offsetS + startMs - firstMs) / 1000} s.`
  return new InputError(
    `The logs do not overlap in time: ${logName} runs from ${timeText(firstMs)} to ${timeText(lastMs)}${offsetS === 0 ? '' : ' with the offset'}, and ${name} from ${timeText(startMs)} to ${timeText(endMs)}. ${remedy}`,
  )
}
