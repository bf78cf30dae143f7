import { InputError } from '../../common/errors'
import { CHOICE_FLAGS, type TableHead } from '../columns/detect'
import { sameHeader } from '../columns/header'
import { isKnownHeader } from '../columns/headers'
import { countText } from '../../common/text'
import { bytesText, LIMITS, overLimit } from '../limits'
import { CHOICE_KEYS, type FileKind, type ImportOptions } from '../options'
import { detectEncoding } from './encoding'
import { refuseOtherBytes, refuseOtherText } from './file-types'
import { detectLayout, type Layout, type TextRow } from './layout'
import type { Row } from './row'
import { Scanner } from './scanner'

export interface Chunk {
  bytes: Uint8Array
  /** The share of the file read so far. */
  fraction: number
  /** The text came from a workbook or track, so options about its encoding and separator don't apply. */
  converted: boolean
}

/** Delimited text from the host, which has already unzipped it or turned a workbook or track into it. */
export interface Source {
  name: string
  kind: FileKind
  /** From the start, on every call. */
  chunks(): AsyncIterable<Chunk>
  /** Is shown the table's layout when it is opened, which saves a preview from reading the file twice. */
  onTable?(table: Table): void
}

export interface Table extends Layout {
  name: string
  encoding: string
  /** Whether it was made from a workbook, a track or points. */
  converted: boolean
  /** What the import found some columns to be, for a preview. */
  readAs: NonNullable<TableHead['readAs']>
  /** Adds runs of rows from all through the file to `sample`. The file is then held in memory. */
  widenSample(): Promise<void>
  /** Streams the rows under the header, leaving out blank ones. It can be called once. */
  forEachRow(visit: (row: Row) => void, onProgress?: (fraction: number) => void): Promise<void>
}

const HEAD_BYTES = 256 * 1024
/** A wide sample has from 50 to 100 runs of so many rows. */
const RUN_ROWS = 25

const tooManyRows = (name: string): InputError =>
  overLimit(name, `${countText(LIMITS.listRows)} rows`, 'Split the file.')

function joined(parts: Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((length, part) => length + part.length, 0))
  parts.reduce((at, part) => (bytes.set(part, at), at + part.length), 0)
  return bytes
}

/** Opens a source as a table for `use`, and closes it afterwards. Only its first bytes are held. */
export async function withTable<Result>(
  source: Source,
  options: ImportOptions,
  use: (table: Table) => Result | Promise<Result>,
): Promise<Result> {
  const { name } = source
  const chunks = source.chunks()[Symbol.asyncIterator]()
  try {
    const parts: Uint8Array[] = []
    let size = 0
    let whole = false
    let converted = false
    while (size < HEAD_BYTES && !whole) {
      const next = await chunks.next()
      if (next.done) whole = true
      else {
        parts.push(next.value.bytes)
        size += next.value.bytes.length
        converted = next.value.converted
      }
    }
    const raw = joined(parts)
    refuseOtherBytes(raw, name)
    const { toScannable, decode, ...encoding } = await detectEncoding(raw, name, converted ? null : options.encoding)
    let head = toScannable(raw)
    if (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) head = head.subarray(3)

    if (!converted) refuseOtherText(decode(head.subarray(0, 8192)), name)

    const { columns, siteColumns, flightColumns } = options
    const chosen = [columns, siteColumns, flightColumns].flatMap((choices) => Object.values(choices))
    const isKnown = (header: string): boolean =>
      isKnownHeader(header) || chosen.some((choice) => choice !== null && sameHeader(header, choice))
    const marks = converted ? { ...options, separator: 'comma' as const } : options
    const key = CHOICE_KEYS[source.kind]
    const byNumber = key && {
      flag: CHOICE_FLAGS[source.kind as keyof typeof CHOICE_FLAGS],
      isUsed: Object.values(options[key]).some((choice) => /^#\d+$/.test(choice ?? '')),
    }
    const layout = detectLayout({ name, head, whole, decode }, marks, isKnown, byNumber)

    const held = [head]
    const scan = async (
      visit: (row: Row) => void,
      onProgress?: (fraction: number) => void,
      holds = false,
    ): Promise<void> => {
      const scanner = new Scanner(name, { ...layout, decode }, (row) => {
        if (row.line > layout.headerLine) visit(row)
      })
      for (const bytes of held) scanner.push(bytes)
      for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
        size += next.value.bytes.length
        if (size > LIMITS.textBytes) throw overLimit(name, `${bytesText(LIMITS.textBytes)} of text`, 'Split the file.')
        const bytes = toScannable(next.value.bytes)
        if (holds) held.push(bytes)
        scanner.push(bytes)
        onProgress?.(next.value.fraction)
      }
      scanner.finish()
    }
    const widenSample = async (): Promise<void> => {
      const lastLine = layout.sample.at(-1)?.line ?? 0
      let runs: TextRow[][] = []
      let [count, stride] = [0, RUN_ROWS]
      const visit = (row: Row): void => {
        if (row.line <= lastLine) return
        if (count > LIMITS.listRows) throw tooManyRows(name)
        if (count === 100 * stride) [runs, stride] = [runs.filter((_, run) => run % 2 === 0), 2 * stride]
        if (count % stride === 0) runs.push([])
        if (count++ % stride < RUN_ROWS) runs[runs.length - 1].push({ line: row.line, cells: row.texts() })
      }
      await scan(visit, undefined, true)
      layout.sample.push(...runs.flat())
    }
    const table: Table = {
      ...layout,
      name,
      encoding: encoding.name,
      converted,
      readAs: new Map(),
      widenSample,
      forEachRow: scan,
    }
    source.onTable?.(table)
    if (layout.refusal) throw layout.refusal
    return await use(table)
  } finally {
    await chunks.return?.()
  }
}

const isSummary = (row: Row): boolean =>
  Number.isNaN(row.plainNumbers[0]) &&
  row.ends[0] - row.starts[0] < 15 &&
  /^((grand |sub)?totals?|sum(me)?|average|mean):?$/i.test(row.text(0))

/** Why a row can't be trusted to have its cells under the right headers, or null. `needed` cells are read from it. */
export function shapeFault(table: Table, row: Row, needed: number): string | null {
  if (isSummary(row)) return 'a row of totals'
  if (row.count < needed) return 'too few cells'
  if (row.count > table.headers.length && !row.isBlankFrom(table.headers.length)) return 'more cells than the header'
  return null
}

/** For a table whose rows are all kept in memory. */
export async function forEachListRow(table: Table, visit: (row: Row) => void): Promise<void> {
  let count = 0
  await table.forEachRow((row) => {
    if (++count > LIMITS.listRows) throw tooManyRows(table.name)
    visit(row)
  })
  if (count === 0) throw new InputError(`${table.name} has a header but no rows.`)
}
