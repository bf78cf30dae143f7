import { type Columns, nameOfColumn } from '../columns/detect'
import { networkKindOf } from '../columns/headers'
import { isMissingWord } from '../table/numbers'
import type { Row } from '../table/row'
import { TX } from './records'
import type { Setup } from './setup'

/** A column whose values show that the kept rows are of several cells, technologies or carriers. */
export interface Mixture {
  column: string
  /** The commonest first. */
  values: { value: string; rows: number }[]
}

interface Watch {
  rows: Map<string | number, number>
  mixed: boolean
  /** The value and transmitter position of the last row. */
  last: { value: string | number; a: number; b: number } | null
}

const MOST_VALUES = 1000

/** Watches the columns that name cells and carriers, over all the files of an import. */
export class MixtureWatcher {
  private readonly watches = new Map<string, Watch>()

  constructor(private readonly setup: Setup) {}

  /** A function to call with each kept row of a table, and its record. */
  forTable(columns: Columns): (row: Row, facts: Float64Array) => void {
    const { sites, flight } = this.setup
    const watched = columns.headers.flatMap((header, column) => {
      const kind = networkKindOf(header)
      if (!kind || (kind === 'cell' && sites)) return []
      const name = nameOfColumn(columns.table, column)
      const watch = this.watches.get(name) ?? { rows: new Map(), mixed: false, last: null }
      this.watches.set(name, watch)
      // Several cells are fine where each row gives its own cell's position.
      return [{ column, watch, anywhere: kind === 'carrier' || flight !== null }]
    })
    return (row, facts) => {
      for (const { column, watch, anywhere } of watched) {
        const plain = column < row.count ? row.plainNumbers[column] : NaN
        const value = Number.isNaN(plain) ? row.text(column) : plain
        const rows = watch.rows.get(value)
        if (rows === undefined && (isMissingWord(String(value)) || value === 2147483647 || value === -1)) continue
        if (rows !== undefined || watch.rows.size < MOST_VALUES) watch.rows.set(value, (rows ?? 0) + 1)
        const last = (watch.last ??= { value, a: NaN, b: NaN })
        watch.mixed ||= value !== last.value && (anywhere || (last.a === facts[TX] && last.b === facts[TX + 1]))
        last.value = value
        last.a = facts[TX]
        last.b = facts[TX + 1]
      }
    }
  }

  /** Warns of the mixtures, and returns them. */
  report(): Mixture[] {
    const mixtures = [...this.watches]
      .filter(([, { mixed }]) => mixed)
      .map(([column, { rows }]) => ({
        column,
        values: [...rows]
          .map(([value, count]) => ({ value: String(value), rows: count }))
          .sort((a, b) => b.rows - a.rows),
      }))
    if (mixtures.length === 0) return mixtures
    const listed = mixtures.map(({ column, values }) => {
      const commonest = values.slice(0, 3).map(({ value }) => value.slice(0, 20))
      return `${column} (${commonest.join(', ')}${values.length > 3 ? ` and ${values.length - 3} more` : ''})`
    })
    this.setup.ledger.warn(
      `Rows of several cells or technologies are mixed: they differ in ${listed.join(', ')}. Keep one with --where.`,
    )
    return mixtures
  }
}
