import { wrapDeg } from '../../world/frame-plane'
import type { Columns } from '../columns/detect'
import type { TimeReader } from '../columns/time'
import { gpsWeekStartMs } from '../columns/time-numbers'
import { DAY_MS, timeText } from '../columns/time-text'
import { ImportQuestion } from '../question'
import type { ImportOptions } from '../options'
import type { Row } from '../table/row'
import { type FlightLog, NO_TIME } from './flight-log'
import type { Pose } from './pose'

const BEFORE_OR_AFTER = "outside the flight log's time"

/** A time on the log's calendar, for when just one of the two logs has dates. */
function onLogCalendar({ fixes }: FlightLog, timeMs: number): number {
  const startMs = fixes[0].timeMs
  if (timeMs < DAY_MS === startMs < DAY_MS) return timeMs
  return timeMs + DAY_MS * Math.round((startMs - timeMs) / DAY_MS)
}

/** Interpolates the pose at a time, or says why it can't. Longitude, yaw and roll turn the short way round. */
function poseAt({ fixes, reader }: FlightLog, timeMs: number, maxGapS: number, pose: Pose): string | null {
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
function noOverlap(
  flight: FlightLog,
  log: { name: string; isCounter: boolean },
  [firstMs, lastMs]: number[],
  offsetS: number,
): ImportQuestion {
  const { name, fixes } = flight
  const [startMs, endMs] = [fixes[0].timeMs, fixes[fixes.length - 1].timeMs]
  const counters = [log, flight].filter(({ isCounter }) => isCounter)
  // Time zones differ by whole quarters of an hour.
  const zoneMs = 900_000 * Math.round((startMs + endMs - firstMs - lastMs) / 2 / 900_000)
  const joins = (shiftMs: number): boolean =>
    counters.length === 0 && firstMs + shiftMs <= endMs && lastMs + shiftMs >= startMs
  const isZone = Math.abs(zoneMs) <= DAY_MS && joins(zoneMs)
  const gpsMs = [gpsWeekStartMs(0), -gpsWeekStartMs(0)].find(joins)
  const wantedMs = Math.round(1000 * offsetS + (isZone ? zoneMs : (gpsMs ?? startMs - firstMs)))
  // Beside a log with no dates, whole days make no difference.
  const clockOffsetS = (counters.length === 1 && startMs < DAY_MS ? wantedMs % DAY_MS : wantedMs) / 1000
  const span = (isCounter: boolean, fromMs: number, toMs: number): string =>
    isCounter
      ? `for ${Math.round((toMs - fromMs) / 1000)} s on a counter of its own, such as the time since boot`
      : `from ${timeText(fromMs)} to ${timeText(toMs)}`
  const guess = isZone
    ? 'they are in different time zones'
    : gpsMs
      ? 'one of them counts GPS seconds from 1980'
      : 'they started together'
  const message = `The logs do not overlap in time: ${log.name} runs ${span(log.isCounter, firstMs, lastMs)}${offsetS === 0 ? '' : ' with the offset'}, and ${name} ${span(flight.isCounter, startMs, endMs)}. If ${guess}, set --clock-offset to ${clockOffsetS} s.`
  const answer = { label: guess, flag: `--clock-offset ${clockOffsetS}`, patch: { clockOffsetS } }
  return new ImportQuestion(message, [answer], message)
}

export interface FlightJoin {
  columns: number[]
  locate(row: Row, pose: Pose): string | null
  /** Refuses a file that could not be joined at all. */
  finish(): void
}

/** Finds where the drone was at the time of each row of a survey. */
export function joinFlight(
  columns: Columns,
  flight: FlightLog,
  time: TimeReader | null,
  { clockOffsetS, maxGapS }: ImportOptions,
): FlightJoin {
  if (!time) throw columns.lacks('the time, which joins it to the flight log', 'time')
  if (time.doubt) throw time.doubt
  const log = { name: columns.table.name, isCounter: time.isCounter }
  const spanMs = [Infinity, -Infinity]
  let joined = false
  let daysMs: number | undefined
  return {
    columns: time.columns,
    locate(row, pose) {
      const ownMs = time.read(row) + 1000 * clockOffsetS
      const timeMs = onLogCalendar(flight, ownMs)
      if (Number.isFinite(timeMs)) daysMs ??= timeMs - ownMs
      if (timeMs < spanMs[0]) spanMs[0] = timeMs
      if (timeMs > spanMs[1]) spanMs[1] = timeMs
      const fault = poseAt(flight, timeMs, maxGapS, pose)
      joined ||= fault === null
      return fault
    },
    finish() {
      const apart = spanMs[0] > flight.fixes[flight.fixes.length - 1].timeMs || spanMs[1] < flight.fixes[0].timeMs
      if (!joined && apart && spanMs[0] <= spanMs[1]) {
        // The message gives the survey's times with their own dates.
        const shownMs = flight.isCounter ? (daysMs ?? 0) : 0
        throw noOverlap(
          flight,
          log,
          spanMs.map((ms) => ms - shownMs),
          clockOffsetS,
        )
      }
      if (joined && clockOffsetS === 0 && flight.isCounter !== log.isCounter) {
        columns.warn(
          `The times of ${(flight.isCounter ? flight : log).name} tell no date, and are taken to count from midnight. If they count from its start, set --clock-offset.`,
        )
      }
    },
  }
}
