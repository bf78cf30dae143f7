import { quantile } from '../../common/math'
import { UNITS } from './roles'

export type TimeUnit = keyof typeof UNITS.time

/** Times before 1990 count from a start of their own, such as an autopilot's boot. */
export const EARLIEST_MS = Date.UTC(1990, 0)
const LATEST_MS = Date.UTC(2100, 0)

/** The usual step between rows that differ. NaN where none do. */
export const stepOf = (values: number[]): number =>
  quantile(
    values.slice(1).flatMap((value, i) => (value === values[i] ? [] : [Math.abs(value - values[i])])),
    0.5,
  )

/** The unit of times written as plain numbers, from their size. Today is 1.8e9 s since 1970, and day 46,000 in a spreadsheet. */
export function unitBySize(values: number[]): TimeUnit {
  const size = quantile(values, 0.5)
  if (size > 1e11) return size > 1e17 ? 'ns' : size > 1e14 ? 'us' : 'ms'
  const spread = quantile(values, 0.9) - quantile(values, 0.1)
  return size > 36_526 && size < 73_050 && spread < 1 && !values.every(Number.isInteger) ? 'days' : 's'
}

/** Whether numbers are dates. 28 minutes of microseconds are as large as today's seconds, but take far longer steps. */
export function areDates(values: number[]): boolean {
  const { convert } = UNITS.time[unitBySize(values)]
  const size = quantile(values, 0.5)
  const stepMs = convert(size + stepOf(values)) - convert(size)
  return convert(size) > EARLIEST_MS && convert(size) < LATEST_MS && !(stepMs >= 3.9e6)
}

/** The unit in which a counter takes a log's usual steps, which last from a few milliseconds to some seconds. */
export function unitByStep(values: number[]): TimeUnit {
  const step = stepOf(values)
  return step >= 1.5e7 ? 'ns' : step > 5000 ? 'us' : step >= 20 ? 'ms' : 's'
}

/** GPS time began on this day, and has been 18 leap seconds ahead of UTC since 2017. */
export const gpsWeekStartMs = (week: number): number => Date.UTC(1980, 0, 6) + week * 604_800_000 - 18_000
