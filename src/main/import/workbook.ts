import { unzipSync } from 'fflate'
import readWorkbook from 'read-excel-file/node'
import { InputError } from '../../core/common/errors'
import { isKnownHeader } from '../../core/survey/columns/headers'
import { bytesText, LIMITS, overLimit } from '../../core/survey/limits'
import { ImportQuestion, quotedList, shellWord } from '../../core/survey/question'

type Sheet = { sheet: string; data: unknown[][] }

/** Checks the zip's directory, so that nothing is unpacked unless it is a workbook of a size we can hold. */
function checkArchive(bytes: Buffer, name: string): void {
  let unpacked = 0
  let isWorkbook = false
  unzipSync(bytes, {
    filter: (entry) => {
      unpacked += entry.originalSize
      isWorkbook ||= entry.name === 'xl/workbook.xml'
      return false
    },
  })
  if (!isWorkbook)
    throw new InputError(`${name} is a zip archive, but not an .xlsx workbook. Unzip it, or save it as CSV.`)
  if (unpacked > LIMITS.wholeFileBytes) {
    throw overLimit(`${name}, unpacked,`, `${bytesText(LIMITS.wholeFileBytes)} for a workbook`, 'Save it as CSV.')
  }
}

function chooseSheet(sheets: Sheet[], name: string, wanted: string | null): Sheet {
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
    tables
      .slice(0, 6)
      .map(({ sheet }) => ({ label: `sheet "${sheet}"`, flag: `--sheet ${shellWord(sheet)}`, patch: { sheet } })),
  )
}

/** 1.234 gets a fourth decimal, so that it can't pass for a thousand. Line breaks go, so that lines stay the sheet's rows. */
function cellText(cell: unknown): string {
  if (cell instanceof Date) {
    // The library rounds a day number down, which turns a whole second into 0.999.
    const timeMs = cell.getTime()
    return Number.isNaN(timeMs) ? '' : new Date(timeMs + Number(timeMs % 10 === 9)).toISOString()
  }
  if (typeof cell === 'number') return /\.\d{3}$/.test(String(cell)) ? `${cell}0` : String(cell)
  return cell === null
    ? ''
    : `"${String(cell)
        .replaceAll('"', '""')
        .replace(/[\r\n]+/g, ' ')}"`
}

/** One sheet of a workbook as CSV text, in pieces. */
export async function workbookAsCsv(bytes: Buffer, name: string, sheet: string | null): Promise<Iterable<string>> {
  let sheets: Sheet[]
  try {
    checkArchive(bytes, name)
    sheets = await readWorkbook(bytes)
  } catch (error) {
    if (error instanceof InputError) throw error
    throw new InputError(`${name} is a damaged workbook. Open it in a spreadsheet and save it again.`, { cause: error })
  }
  const { data } = chooseSheet(sheets, name, sheet)
  return (function* () {
    for (let start = 0; start < data.length; start += 1000) {
      yield data
        .slice(start, start + 1000)
        .map((row) => `${row.map(cellText).join(',')}\n`)
        .join('')
    }
  })()
}
