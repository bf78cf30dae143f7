import type { Filter } from '../options'
import { parseNumber } from '../table/numbers'
import type { Row } from '../table/row'
import { requireColumn, type TableHead } from './detect'
import { parseTime } from './time-text'

/** An id or a label in a form that compares equal however it was typed: "011", "11.0" and "11"; "lte" and "LTE". */
export const comparable = (text: string): string =>
  /^[+-]?\d{1,15}([.,]0+)?$/.test(text) ? String(parseInt(text, 10)) : text.normalize('NFKC').toLowerCase()

function createTest(column: number, { test, value }: Filter): (row: Row) => boolean {
  const number = parseNumber(value, 'either')
  if (test === '=' || test === '!=') {
    const text = comparable(value.trim())
    const equal = Number.isNaN(number)
      ? (row: Row): boolean => comparable(row.text(column)) === text
      : (row: Row): boolean => row.number(column) === number
    return test === '=' ? equal : (row) => !equal(row)
  }
  const bound = Number.isNaN(number) ? parseTime(value, 'dmy') : number
  const read = (row: Row): number => (Number.isNaN(number) ? parseTime(row.text(column), 'dmy') : row.number(column))
  return test === '>=' ? (row) => read(row) >= bound : (row) => read(row) <= bound
}

/** Gives the reason a row is filtered out, or null. Several `=` filters on one column are alternatives. */
export function createFilter(table: TableHead, filters: readonly Filter[]): (row: Row) => string | null {
  const groups = new Map<string, { reason: string; tests: ((row: Row) => boolean)[] }>()
  for (const [i, filter] of filters.entries()) {
    const column = requireColumn(table, filter.column)
    const key = filter.test === '=' ? `=${column}` : `${i}`
    const group = groups.get(key) ?? { reason: `filtered out by ${table.headers[column]}`, tests: [] }
    group.tests.push(createTest(column, filter))
    groups.set(key, group)
  }
  const all = [...groups.values()]
  if (all.length === 0) return () => null
  return (row) => all.find(({ tests }) => !tests.some((test) => test(row)))?.reason ?? null
}
