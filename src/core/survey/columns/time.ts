import type { ImportOptions } from '../options'
import { type Answer, confirming, ImportQuestion } from '../question'
import { parseNumber } from '../table/numbers'
import type { Row } from '../table/row'
import type { Columns } from './detect'
import { asUnit, fieldAt, sampleNumbers } from './field'
import { UNITS } from './roles'
import { isCounter, isTimeOfWeek } from './time-names'
import { areDates, EARLIEST_MS, gpsWeekStartMs, stepOf, type TimeUnit, unitBySize, unitByStep } from './time-numbers'
import { type DateOrder, dateOrderOf, DAY_AND_MONTH, parseDuration, parseTime, splitDate } from './time-text'

export interface TimeReader {
  columns: number[]
  /** Set where day and month can't be told apart. Times are then read day first, which is good for durations only. */
  doubt: ImportQuestion | null
  /** It counts from a start of its own, and tells no time of day. */
  isCounter: boolean
  /** NaN where the row has no readable time. */
  read(row: Row): number
}

/** Gives the time of a row from its cells, in the file or in its sample. */
interface Clock extends Omit<TimeReader, 'read'> {
  at(row: Pick<Row, 'text' | 'number'>): number
}

const ORDERS = ['dmy', 'mdy'] as const

export const asDateOrder = (dateOrder: DateOrder): Answer => ({
  label: dateOrder === 'dmy' ? 'day first' : 'month first',
  flag: `--date-order ${dateOrder}`,
  patch: { dateOrder },
})

/** The cells of a column's first rows that aren't blank. */
export const cellsOf = ({ table }: Columns, column: number): string[] =>
  table.sample.map((row) => row.cells[column] ?? '').filter((cell) => cell !== '')

/** A spreadsheet keeps a time of day as a moment of its day 0. */
export const timeOfDay = (text: string): string =>
  text.replace(/^(1899-12-3\d|1904-01-01)T/, '').replace(/^(\d\d)(\d\d)(\d\d(\.\d+)?)$/, '$1:$2:$3')
const dateOf = (text: string): string =>
  text.replace(/T00:00.*/, '').replace(/^((?:19|20)\d\d)(\d\d)(\d\d)$/, '$1-$2-$3')

/** Null for times that are text, as 20250714093001 and a GNSS receiver's 093001.0 are for all their looks. */
function numbersOf(columns: Columns, column: number): number[] | null {
  const [cells, numbers] = [cellsOf(columns, column), sampleNumbers(columns.table, column)]
  const { phrase, unit } = columns.headers[column]
  const isClock =
    cells.every((cell) => /^([01]\d|2[0-3])[0-5]\d[0-5]\d(\.\d+)?$/.test(cell)) &&
    !(stepOf(numbers) > 40) &&
    (cells[0]?.startsWith('0') || phrase.includes('utc') || /hhmm/.test(unit ?? '') || columns.rankOf('date') < 1)
  const isCompact = cells.every((cell) => /^(19|20)\d{12}(\.\d+)?$/.test(cell))
  if (2 * numbers.length <= cells.length || isClock || isCompact) return null
  // A receiver writes 0 until it has a fix.
  return areDates(numbers.filter(Boolean)) ? numbers.filter(Boolean) : numbers
}

function numberClock(
  columns: Columns,
  column: number,
  numbers: number[],
  options: ImportOptions,
  joins: boolean,
): Clock {
  const ofFlight = columns.setting.kind === 'flight-log'
  const isAbsolute = areDates(numbers) && !isCounter(columns.headers[column])
  // The survey's unit also serves a flight log's counter, if it gives that a log's usual steps.
  const stepMs = options.units.time ? UNITS.time[options.units.time as TimeUnit].convert(stepOf(numbers)) : NaN
  const shared = !isAbsolute && stepMs >= 2 && stepMs <= 30_000 ? options.units.time : undefined
  const field = fieldAt(
    columns,
    'time',
    column,
    ofFlight ? (options.flightTimeUnit ?? shared ?? null) : options.units.time,
  )
  const [week] = isTimeOfWeek(columns.headers[column]) ? columns.candidates('date') : []
  const guess = isAbsolute || (!joins && week === undefined) ? unitBySize(numbers) : unitByStep(numbers)
  const unit = field.assumed ? guess : (field.unit as TimeUnit)
  const { convert } = UNITS.time[unit]
  columns.note(column, 'time', unit)
  if (week !== undefined) {
    const at: Clock['at'] = (row) => gpsWeekStartMs(row.number(week) || NaN) + convert(row.number(column))
    return { columns: [column, week], doubt: null, isCounter: false, at }
  }
  if (field.assumed && joins && !isAbsolute && unit !== 's') {
    const answerOf = (other: TimeUnit): Answer =>
      ofFlight
        ? { label: UNITS.time[other].label, flag: `--flight-time-unit ${other}`, patch: { flightTimeUnit: other } }
        : asUnit(other, 'time')
    columns.warn(
      `${columns.quoted(column)} names no unit. It is read as ${UNITS.time[unit].label}, which puts its rows ${Number((convert(stepOf(numbers)) / 1000).toPrecision(3))} s apart.`,
      ...(['s', 'ms', 'us'] as const).filter((other) => other !== unit).map(answerOf),
      confirming(answerOf(unit)),
    )
  }
  const counts = convert(Math.max(...numbers)) < EARLIEST_MS
  return { columns: [column], doubt: null, isCounter: counts, at: (row) => convert(row.number(column)) }
}

const isStopwatch = (columns: Columns, column: number): boolean =>
  isCounter(columns.headers[column]) && cellsOf(columns, column).some((cell) => parseDuration(cell) >= 0)

function textClock(columns: Columns, column: number, other: number | undefined, options: ImportOptions): Clock {
  if (isStopwatch(columns, column))
    return { columns: [column], doubt: null, isCounter: true, at: (row) => parseDuration(row.text(column)) }
  const hasDates = (each: number): boolean => cellsOf(columns, each).some((cell) => splitDate(dateOf(cell), 'dmy'))
  const isDated = cellsOf(columns, column).some((cell) => splitDate(timeOfDay(cell), 'dmy')?.rest)
  const dateColumn = other !== undefined && !isDated && hasDates(other) ? other : column
  const dates = cellsOf(columns, dateColumn)
  const order = dateOrderOf(dates, options.dateOrder)
  const example = dates.find((date) => DAY_AND_MONTH.test(date))
  const doubt = order
    ? null
    : new ImportQuestion(
        `The date "${example}" in ${columns.table.name} could have its day or its month first.`,
        ORDERS.map(asDateOrder),
      )

  const last = { time: '', date: '', timeMs: NaN }
  const at: Clock['at'] = (row) => {
    const [time, date] = [row.text(column), dateColumn === column ? '' : row.text(dateColumn)]
    if (time === last.time && date === last.date) return last.timeMs
    const text = dateColumn === column || time === '' ? timeOfDay(time) : `${dateOf(date)} ${timeOfDay(time)}`
    return Object.assign(last, { time, date, timeMs: parseTime(text, order ?? 'dmy') }).timeMs
  }
  return { columns: [column, dateColumn], doubt, isCounter: false, at }
}

const sampleTimes = ({ table }: Columns, { at }: Clock): number[] =>
  table.sample.map(({ cells }) => {
    const text = (column: number): string => (cells[column] ?? '').slice(0, 60)
    return at({ text, number: (column) => parseNumber(text(column), table.decimal) })
  })

/** Where several rows share a stamp in whole seconds, a counter beside it gives the fraction of the second. */
function withFractions(columns: Columns, clock: Clock, counters: number[]): Clock {
  const stamps = sampleTimes(columns, clock)
  if (stamps.some((ms) => ms % 1000 > 0) || !stamps.some((ms, i) => ms === stamps[i - 1])) return clock
  for (const column of counters) {
    const counts = sampleTimes(columns, { ...clock, at: (row) => row.number(column) })
    for (const perMs of [1, 1000, 1e6, 0.001]) {
      // A stamp is never ahead of its moment, and is less than a second behind.
      const leadsMs = stamps.map((ms, i) => ms - counts[i] / perMs).filter(Number.isFinite)
      const startMs = Math.max(...leadsMs)
      const spreadMs = startMs - Math.min(...leadsMs)
      if (!(spreadMs > 0 && spreadMs < 1500 && Math.max(...stamps.filter(Boolean)) - stamps[0] >= 2000)) continue
      const at: Clock['at'] = (row) => {
        const stampMs = clock.at(row)
        const fractionMs = startMs + row.number(column) / perMs - stampMs
        return fractionMs > -500 && fractionMs < 1500 ? stampMs + fractionMs : stampMs
      }
      return { ...clock, at }
    }
  }
  return clock
}

/** Reads a time column, or a date column beside a time of day. Where it `joins` two logs, it asks which column is meant. */
export function createTimeReader(columns: Columns, options: ImportOptions, joins: boolean): TimeReader | null {
  const offers = columns.offersOf('time').filter(({ column }) => columns.hasValues(column))
  const [date] = (joins ? [columns.one('date')] : columns.candidates('date')).filter(
    (each) => each >= 0 && columns.hasValues(each),
  )
  const tellsTime = ({ column }: { column: number }): boolean => {
    const numbers = numbersOf(columns, column)
    if (isCounter(columns.headers[column])) return false
    if (!numbers)
      return cellsOf(columns, column).some((cell) =>
        ORDERS.some((order) => Number.isFinite(parseTime(timeOfDay(cell), order))),
      )
    return areDates(numbers) || (date !== undefined && isTimeOfWeek(columns.headers[column]))
  }
  // A clock is better than a counter, whatever they are called.
  const clocks = offers.filter(tellsTime)
  const usable =
    clocks.length > 0
      ? clocks
      : offers.filter(({ column, rank }) => rank < 2 || numbersOf(columns, column) || isStopwatch(columns, column))
  const best = usable.filter(({ rank }) => rank === usable[0].rank)
  if (joins && best.length > 1) throw columns.whichOf('time', best)
  const column = best[0]?.column ?? date
  if (column === undefined) return null
  for (const offer of offers) columns.note(offer.column, offer.column === column ? 'time' : null)

  const numbers = numbersOf(columns, column)
  const clock = numbers
    ? numberClock(columns, column, numbers, options, joins)
    : textClock(columns, column, column === date ? undefined : date, options)
  const counters = [...columns.headers.keys()].filter(
    (each) =>
      each !== column &&
      (isCounter(columns.headers[each]) || /\b(time|timestamp|t)\b/.test(columns.headers[each].words)),
  )
  const { at, ...rest } = joins ? withFractions(columns, clock, counters) : clock
  if (date !== undefined && !rest.columns.includes(date)) columns.note(date, null)
  return { ...rest, read: at }
}
