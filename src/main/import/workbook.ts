import readWorkbook from 'read-excel-file/node'
import { InputError } from '../../core/common/errors'
import { isKnownHeader } from '../../core/survey/columns/headers'
import { ImportQuestion, quotedList, shellWord } from '../../core/survey/question'
import type { Wanted } from './convert'
import { numberCell, textCell } from './point-rows'

type Sheet = { sheet: string; data: unknown[][] }

const SHEET_FLAGS = {
  survey: '--sheet',
  sites: '--site-sheet',
  'flight-log': '--flight-sheet',
  codebook: '--codebook-sheet',
}
/** From the day 0 of most workbooks to that of those with `date1904`. */
const SHIFT_1904_MS = 1462 * 86_400_000

function chooseSheet(sheets: Sheet[], { name, kind, sheet: wanted }: Wanted): Sheet {
  const names = sheets.map(({ sheet }) => sheet)
  if (wanted !== null) {
    const found = sheets.find(({ sheet }) => sheet.toLowerCase() === wanted.toLowerCase())
    if (found) return found
    throw new InputError(`${name} has no sheet "${wanted}". Its sheets are ${quotedList(names)}.`)
  }
  const hasHeader = ({ data }: Sheet): boolean =>
    data.slice(0, 100).some((row) => row.filter((cell) => typeof cell === 'string' && isKnownHeader(cell)).length >= 2)
  const filled = sheets.filter(({ data }) => data.length > 0)
  const tables = filled.some(hasHeader) ? filled.filter(hasHeader) : filled
  if (tables.length === 0) throw new InputError(`${name} is empty.`)
  if (tables.length === 1) return tables[0]
  throw new ImportQuestion(
    `Several sheets of ${name} hold a table.`,
    tables.slice(0, 6).map(({ sheet }) => ({
      label: `sheet "${sheet}"`,
      flag: `${SHEET_FLAGS[kind]} ${shellWord(sheet)}`,
      patch: kind === 'survey' ? { sheet } : { sheets: { [kind]: sheet } },
    })),
  )
}

function cellText(cell: unknown, shiftMs: number): string {
  if (cell instanceof Date) {
    // The library rounds a day number down, which turns a whole second into 0.999.
    const timeMs = cell.getTime() + shiftMs
    return Number.isNaN(timeMs) ? '' : new Date(timeMs + Number(((timeMs % 10) + 10) % 10 === 9)).toISOString()
  }
  if (typeof cell === 'number') return numberCell(cell)
  return cell === null ? '' : textCell(String(cell))
}

/** One sheet of a workbook as CSV text, in pieces. `settings` is its workbook.xml. */
export async function workbookAsCsv(bytes: Buffer, settings: string, wanted: Wanted): Promise<Iterable<string>> {
  const { name } = wanted
  // The library knows date1904="1", but not the "true" that LibreOffice writes.
  const shiftMs = /\bdate1904\s*=\s*["']true["']/i.test(settings) ? SHIFT_1904_MS : 0
  let sheets: Sheet[]
  try {
    sheets = await readWorkbook(bytes)
  } catch (error) {
    throw new InputError(`${name} is a damaged workbook. Open it in a spreadsheet and save it again.`, { cause: error })
  }
  const { data } = chooseSheet(sheets, wanted)
  return (function* () {
    for (let start = 0; start < data.length; start += 1000) {
      yield data
        .slice(start, start + 1000)
        .map((row) => `${row.map((cell) => cellText(cell, shiftMs)).join(',')}\n`)
        .join('')
    }
  })()
}
