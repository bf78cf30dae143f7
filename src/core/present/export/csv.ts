/** Null and NaN are written as an empty cell. */
export type CsvCell = string | number | null

/** What makes a spreadsheet run a cell as a formula (OWASP, "CSV Injection"). */
const FORMULA_START = /^\s*[=+\-@]|^[\t\r]/
const PLAIN_NUMBER = /^\s*[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?\s*$/i
const ROWS_PER_CHUNK = 4096

function formatCell(cell: CsvCell): string {
  if (typeof cell !== 'string') return cell === null || Number.isNaN(cell) ? '' : String(cell)
  const text = FORMULA_START.test(cell) && !PLAIN_NUMBER.test(cell) ? `'${cell}` : cell
  // Semicolons and tabs are quoted too: they are the separator where a spreadsheet expects decimal commas.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

const formatRow = (row: readonly CsvCell[]): string => `${row.map(formatCell).join(',')}\n`

/** A table as pieces of CSV text, so that a large one is never held whole. Text never becomes a formula. */
export function* csvChunks(header: readonly string[], rows: Iterable<readonly CsvCell[]>): Generator<string> {
  let lines = [formatRow(header)]
  for (const row of rows) {
    if (lines.push(formatRow(row)) < ROWS_PER_CHUNK) continue
    yield lines.join('')
    lines = []
  }
  yield lines.join('')
}

export const csvText = (header: readonly string[], rows: Iterable<readonly CsvCell[]>): string =>
  [...csvChunks(header, rows)].join('')

/** A value cut to some decimals, so that a float's noise isn't printed. */
export const rounded = (value: number, decimals: number): number => Math.round(value * 10 ** decimals) / 10 ** decimals
