import { InputError } from '../../common/errors'
import type { Filter, ImportOptions } from '../options'
import { confirming, quotedList } from '../question'
import { parseNumber } from '../table/numbers'
import type { Row } from '../table/row'
import { type Columns, requireColumn } from './detect'
import { sampleNumbers } from './field'
import { UNITS } from './roles'
import { asDateOrder, cellsOf, timeOfDay } from './time'
import { areDates, unitBySize } from './time-numbers'
import { type DateOrder, dateOrderOf, DAY_MS, parseTime } from './time-text'

/** An id or a label in a form that compares equal however it was typed: "011", "11.0" and "11"; "lte" and "LTE". */
export const comparable = (text: string): string =>
  /^[+-]?\d{1,15}([.,]0+)?$/.test(text) ? String(parseInt(text, 10)) : text.normalize('NFKC').toLowerCase()

interface Comparison {
  bound: number
  read(row: Row): number
}

/** A typed time beside a column's, which may be written in another way. A time of day holds on every day. */
function compareTimes(columns: Columns, column: number, value: string, given: DateOrder | null): Comparison {
  const cells = cellsOf(columns, column)
  const order = dateOrderOf([...cells, value], given)
  const bound = parseTime(value, order ?? 'dmy')
  if (Number.isNaN(bound)) {
    throw new InputError(
      `${quotedList([value])} is neither a number nor a time, so ${columns.quoted(column)} can't be compared with it. Write a time as 09:30 or 2025-07-14 09:30.`,
    )
  }
  const numbers = sampleNumbers(columns.table, column).filter(Boolean)
  const { convert } = UNITS.time[unitBySize(numbers)]
  const timeOf = (text: string): number => parseTime(timeOfDay(text), order ?? 'dmy')
  const areNumbers = areDates(numbers)
  const read: Comparison['read'] = (row) => (areNumbers ? convert(row.number(column)) : timeOf(row.text(column)))
  if (bound < DAY_MS) return { bound, read: (row) => read(row) % DAY_MS }
  if (!areNumbers && cells.length > 0 && !cells.some((cell) => timeOf(cell) >= DAY_MS))
    throw new InputError(
      `${columns.quoted(column)} has no dates to compare ${quotedList([value])} with. Leave the date out.`,
    )
  if (!order) {
    columns.warn(
      `The dates that ${columns.quoted(column)} is filtered by are read with the day first.`,
      asDateOrder('mdy'),
      confirming(asDateOrder('dmy')),
    )
  }
  return { bound, read }
}

function createTest(
  columns: Columns,
  column: number,
  { test, value }: Filter,
  dateOrder: DateOrder | null,
): (row: Row) => boolean {
  const number = parseNumber(value, 'either')
  if (test === '=' || test === '!=') {
    const text = comparable(value.trim())
    const equal = Number.isNaN(number)
      ? (row: Row): boolean => comparable(row.text(column)) === text
      : (row: Row): boolean => row.number(column) === number
    return test === '=' ? equal : (row) => !equal(row)
  }
  const { bound, read } = Number.isNaN(number)
    ? compareTimes(columns, column, value, dateOrder)
    : { bound: number, read: (row: Row): number => row.number(column) }
  return test === '>=' ? (row) => read(row) >= bound : (row) => read(row) <= bound
}

/** Gives the reason a row is filtered out, or null. Several `=` filters on one column are alternatives. */
export function createFilter(columns: Columns, { filters, dateOrder }: ImportOptions): (row: Row) => string | null {
  const { table } = columns
  const groups = new Map<string, { reason: string; tests: ((row: Row) => boolean)[] }>()
  for (const [i, filter] of filters.entries()) {
    const column = requireColumn(table, filter.column)
    const key = filter.test === '=' ? `=${column}` : `${i}`
    const group = groups.get(key) ?? { reason: `filtered out by ${table.headers[column]}`, tests: [] }
    group.tests.push(createTest(columns, column, filter, dateOrder))
    groups.set(key, group)
  }
  const all = [...groups.values()]
  if (all.length === 0) return () => null
  return (row) => all.find(({ tests }) => !tests.some((test) => test(row)))?.reason ?? null
}
