import type { Columns } from '../columns/detect'
import { comparable } from '../columns/filter'
import type { Header } from '../columns/header'
import { networkKindOf, standingOf } from '../columns/radio-names'
import { isMissingWord } from '../table/numbers'
import type { Row } from '../table/row'

/** Codes that a network reuses from cell to cell and from carrier to carrier. */
const REUSED_ID = /\b(n?pci|pcid|psc|bsic|scrambling|phys?|physical|layer)\b|physical/
export const NODE_ID = /\b(node|[eg]nb|[eg]nodeb)/
const CHANNEL = /arfcn|\b(bcch|ch|chan|channel)\b|freq/
const TECHNOLOGY = /tech|\brat\b|system|network ?(type|mode)/

/** Whether a column tells carriers apart, which one network has several of, and not technologies or operators. */
export const namesChannel = ({ words }: Header): boolean => CHANNEL.test(words) || /\bband\b/.test(words)

/** The columns of a kind that are about the row's own cell, and have values. */
const ownColumns = (columns: Columns, kind: 'cell' | 'carrier'): number[] =>
  [...columns.headers.keys()].filter((column) => {
    const header = columns.headers[column]
    return (
      networkKindOf(header) === kind && standingOf(header) === '' && header.end !== 'rx' && columns.hasValues(column)
    )
  })

/** A cell as it was typed, but for the zeros and decimals that spreadsheets add to a number. Empty for "no value". */
function idText(row: Row, column: number): string {
  const text = row.text(column)
  if (isMissingWord(text) || /^(-1|-?214748364[78]|9223372036854775807)$/.test(text)) return ''
  return /^\d+[.,]0+$/.test(text) ? comparable(text) : text
}

const joined = (row: Row, columns: number[], between: string): string =>
  columns
    .map((column) => idText(row, column))
    .filter((text) => text !== '')
    .join(between)

const channelColumns = (columns: Columns): number[] =>
  ownColumns(columns, 'carrier').filter((column) => CHANNEL.test(columns.headers[column].words))

/** Reads a row's channel, such as "4G 2850". Null where the table has no column for it. */
export function createCarrierReader(columns: Columns): ((row: Row) => string) | null {
  const channels = channelColumns(columns).slice(0, 1)
  const carriers = ownColumns(columns, 'carrier')
  const band = carriers.filter((column) => channels.length === 0 && namesChannel(columns.headers[column])).slice(0, 1)
  const technology = carriers.filter((column) => TECHNOLOGY.test(columns.headers[column].words)).slice(0, 1)
  const used = [...technology, ...channels, ...band]
  return used.length > 0 ? (row) => joined(row, used, ' ') : null
}

export interface CellReader {
  columns: number[]
  /** Empty where the row names no cell. */
  read(row: Row): string
  /** Empty where it names no node. */
  nodeOf(row: Row): string
}

/**
 * Names each row's cell where no site list does: by the chosen column, or by its node and cell ids together. A PCI
 * serves only where there are none of those, and then with its channel. Null where nothing tells cells apart.
 */
export function createCellReader(columns: Columns): CellReader | null {
  const wordsOf = (column: number): string => columns.headers[column].words
  const cells = ownColumns(columns, 'cell')
  const chosen = columns.candidates('tx_id').filter((column) => columns.hasValues(column))
  const isPlain = chosen.length === 1 && (columns.rankOf('tx_id') < 0 || !cells.includes(chosen[0]))
  const reused = cells.filter((column) => REUSED_ID.test(wordsOf(column)))
  const nodes = cells.filter((column) => NODE_ID.test(wordsOf(column)))
  const unique = cells.filter((column) => !reused.includes(column) && !nodes.includes(column))
  const ids = isPlain ? chosen : [...nodes, ...(unique.length > 0 ? unique : reused)]
  if (ids.length === 0) return null
  const channel = isPlain || unique.length > 0 ? [] : channelColumns(columns).slice(0, 1)
  return {
    columns: [...ids, ...channel],
    nodeOf: (row) => joined(row, nodes, '-'),
    read(row) {
      const id = joined(row, ids, '-')
      return id && [id, joined(row, channel, '')].filter(Boolean).join('@')
    },
  }
}
