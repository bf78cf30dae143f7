import { InputError } from '../../common/errors'
import { isUnitSpelling } from '../columns/roles'
import { type ImportOptions, SEPARATORS } from '../options'
import { ImportQuestion, quotedList } from '../question'
import { type DecimalMark, decimalEvidence, parseNumber } from './numbers'
import { type Dialect, Scanner, type Separator } from './scanner'

export interface TextRow {
  line: number
  cells: string[]
}

/** How a table is written, as its first lines show. */
export interface Layout {
  separator: Separator
  decimal: DecimalMark
  /** Each with its unit, where a row of units follows the header. */
  headers: string[]
  /** The last line of the title, header and unit rows. */
  headerLine: number
  /** The first rows of data. */
  sample: TextRow[]
  /** Set for a table with no header, which can be shown, but not read until its columns are named. */
  refusal?: InputError
}

const SAMPLE_ROWS = 300
const MOST_TITLE_ROWS = 100
/** One known header counts for more than any likeness of shape. */
const KNOWN_SCORE = 10

function firstRows(head: Uint8Array, whole: boolean, fileName: string, dialect: Dialect, most: number): TextRow[] {
  const rows: TextRow[] = []
  const scanner = new Scanner(fileName, dialect, (row) => {
    if (rows.length < most) rows.push({ line: row.line, cells: row.texts() })
  })
  let at = 0
  for (; at < head.length && rows.length < most; at += 4096) scanner.push(head.subarray(at, at + 4096))
  if (whole && at >= head.length) scanner.finish()
  return rows
}

const isNumber = (cell: string): boolean => cell.length < 60 && !Number.isNaN(parseNumber(cell, 'either'))
/** A number, a time or an id: no name for a column has so many digits. */
const isData = (cell: string): boolean => isNumber(cell) || cell.replace(/\D/g, '').length >= 6
/** A header may be written as a comment, as NumPy does. */
const asHeaders = ([first, ...rest]: string[]): string[] => [first.replace(/^(#|%|\/\/)\s*/, ''), ...rest]

/** The row that is most like a header, and a score to compare separators by. */
function findHeader(rows: TextRow[], isKnown: (header: string) => boolean): { index: number; score: number } {
  let best = { index: -1, score: 0 }
  for (const [index, { cells }] of rows.slice(0, MOST_TITLE_ROWS).entries()) {
    const named = asHeaders(cells).filter((cell) => cell !== '')
    if (named.length < 2 || 2 * named.filter(isData).length >= named.length) continue
    const below = rows.slice(index + 1, index + 6)
    const alike = below.filter((row) => Math.abs(row.cells.length - cells.length) <= 1).length
    const known = named.filter(isKnown).length
    // A row of data may be mostly words, and a title has no rows of its own width below it.
    const likeBelow = cells.filter((cell, column) => isData(cell) && isData(below[0]?.cells[column] ?? '')).length
    if ((known < 2 && likeBelow >= 2) || (known === 0 && below.length > 0 && alike === 0)) continue
    const score = KNOWN_SCORE * known + (alike + 1) / (below.length + 1) + 1 - 1 / named.length
    if (score > best.score) best = { index, score }
    // Nothing under the first row of numbers that follows a convincing header can be the header.
    if (best.score > 3 * KNOWN_SCORE && below[0]?.cells.filter(isNumber).length > 2) break
  }
  return best
}

const unitOfCell = (cell: string): string => cell.replace(/^[[(]\s*|\s*[\])]$/g, '')

/** A row of dashes counts too: it rules off the header, or says that no column has a unit. */
function isUnitRow(cells: string[]): boolean {
  const filled = cells.filter((cell) => !/^-*$/.test(cell))
  const units = filled.filter((cell) => /^[[(].*[\])]$/.test(cell) || isUnitSpelling(cell.toLowerCase()))
  return 2 * units.length >= filled.length && !filled.some(isNumber)
}

function decimalOf(sample: TextRow[], separator: Separator, fileName: string): DecimalMark {
  const { point, comma, unsure } = decimalEvidence(sample.flatMap((row) => row.cells.slice(0, 40)))
  if (point > 0 || comma > 0) return comma === 0 ? 'point' : point === 0 ? 'comma' : 'either'
  // Semicolons separate cells just where the comma is the decimal mark.
  if (unsure === null || separator === 'semicolon') return 'either'
  throw new ImportQuestion(`In ${fileName}, the comma of "${unsure}" could mark decimals or thousands.`, [
    { label: 'decimals', flag: '--decimal comma', patch: { decimal: 'comma' } },
    { label: 'thousands', flag: '--decimal point', patch: { decimal: 'point' } },
  ])
}

/** The separator that gives the most cells that are numbers, and the rows that it gives from the first of data. */
function withoutHeader(
  rowsBy: (separator: Separator) => TextRow[],
  given: Separator | null,
): Pick<Layout, 'separator' | 'sample'> {
  const tries = (given ? [given] : SEPARATORS).map((separator) => {
    const rows = rowsBy(separator)
    const first = rows.findIndex(({ cells }) => cells.length > 1 && cells.some(isNumber))
    const sample = first < 0 ? [] : rows.slice(first)
    // Decimal commas split into numbers too, so a rarer mark that gives any wins over the comma.
    const numbers = sample.slice(0, 20).flatMap(({ cells }) => cells.filter(isNumber)).length
    return { separator, sample, score: numbers * (separator === 'comma' || separator === 'space' ? 1 : 10) }
  })
  return tries.reduce((best, each) => (each.score > best.score ? each : best))
}

/**
 * `head` is the start of a file, or the `whole` of it. `isKnown` tells a header that means something to the caller.
 * `byNumber` is the flag that names columns by their place, which reads a table with no header.
 */
export function detectLayout(
  file: { name: string; head: Uint8Array; whole: boolean; decode: Dialect['decode'] },
  options: Pick<ImportOptions, 'separator' | 'decimal'>,
  isKnown: (header: string) => boolean,
  byNumber: { flag: string; isUsed: boolean } | null,
): Layout {
  const rowsBy = (separator: Separator, most: number): TextRow[] =>
    firstRows(file.head, file.whole, file.name, { separator, decimal: 'either', decode: file.decode }, most)
  let best = { separator: SEPARATORS[0] as Separator, index: -1, score: 0 }
  for (const separator of options.separator ? [options.separator] : SEPARATORS) {
    // Four known headers settle it. Headers hold spaces, so two are enough to rule those out.
    if (best.score >= (separator === 'space' ? 2 : 4) * KNOWN_SCORE) break
    const found = findHeader(rowsBy(separator, MOST_TITLE_ROWS + 5), isKnown)
    const handicap = separator === 'space' && best.index >= 0 ? KNOWN_SCORE : 0
    if (found.score > best.score + handicap) best = { separator, ...found }
  }
  if (best.index < 0) {
    if (rowsBy('comma', 1).length === 0) throw new InputError(`${file.name} is empty.`)
    const { separator, sample } = withoutHeader((each) => rowsBy(each, SAMPLE_ROWS), options.separator)
    const width = Math.max(0, ...sample.map(({ cells }) => cells.length))
    const fault = `${file.name} has no header row. Add one that names its columns, ${byNumber ? 'such as time,lat,lon,height' : 'as its template does'}`
    if (!byNumber || width < 2) throw new InputError(`${fault}.`)
    const decimal = options.decimal ?? decimalOf(sample, separator, file.name)
    const refusal = new InputError(
      `${fault}, or name each by its number with ${byNumber.flag} ROLE=#1 and so on. Its first row is ${quotedList(sample[0].cells, 12)}.`,
    )
    const headers = Array<string>(width).fill('')
    return {
      separator,
      decimal,
      headers,
      headerLine: sample[0].line - 1,
      sample,
      refusal: byNumber.isUsed ? undefined : refusal,
    }
  }

  const [header, ...sample] = rowsBy(best.separator, best.index + SAMPLE_ROWS).slice(best.index)
  const units = sample.length > 0 && isUnitRow(sample[0].cells) ? sample.shift() : undefined
  const headers = asHeaders(header.cells).map((name, column) => {
    const unit = unitOfCell(units?.cells[column] ?? '')
    return /^-*$/.test(unit) ? name : `${name} [${unit}]`
  })
  if (best.separator === 'space' && headers[0] === '') headers.shift()
  while (headers.at(-1) === '' && sample.every(({ cells }) => !cells[headers.length - 1])) headers.pop()
  const decimal = options.decimal ?? decimalOf(sample, best.separator, file.name)
  return { separator: best.separator, decimal, headers, headerLine: (units ?? header).line, sample }
}
