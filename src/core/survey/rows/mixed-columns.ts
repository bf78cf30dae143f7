import { mayBeCode } from '../clean/powers'
import { type Columns, nameOfColumn } from '../columns/detect'
import type { PowerColumns } from '../columns/power'
import { networkKindOf, standingOf, technologyOf } from '../columns/radio-names'
import { shellWord } from '../question'
import { namesChannel } from '../sites/cell-columns'
import { isMissingWord } from '../table/numbers'
import type { Row } from '../table/row'
import { TX } from './records'
import type { Setup } from './setup'

/** A column whose values show that the kept rows are of several cells, technologies or carriers. */
export interface MixedColumn {
  column: string
  /** The commonest first. */
  values: { value: string; rows: number }[]
}

interface Watch {
  /** The rows of each value, and where its transmitter was on the first of them. */
  tallies: Map<string | number, { rows: number; a: number; b: number }>
  /** Whether it names cells, and each has so far kept one position. */
  fixedCells: boolean
}

/** Several cells are fine where each row gives its own cell's position. */
const isMixed = ({ tallies, fixedCells }: Watch): boolean =>
  tallies.size > 1 &&
  !(fixedCells && new Set([...tallies.values()].map(({ a, b }) => `${a} ${b}`)).size === tallies.size)

const MOST_VALUES = 1000

/** Watches the columns that name cells and carriers, over all the files of an import. */
export class MixedColumnWatcher {
  private readonly watches = new Map<string, Watch>()

  constructor(private readonly setup: Setup) {}

  /** A function to call with each kept row of a table, and its record. */
  forTable(columns: Columns, power: PowerColumns): (row: Row, facts: Float64Array) => void {
    const { options, sites, cells } = this.setup
    const measured = columns.headers[power.field.column]
    const standings = power.form === 'ranked' ? ['', '0', '1'] : ['', power.form === 'wide' ? '' : standingOf(measured)]
    const named = options.site ? columns.candidates('tx_id') : []
    const watched = columns.headers.flatMap((header, column) => {
      const kind = named.includes(column) ? 'cell' : networkKindOf(header)
      // The ids of a row's neighbours, or of its other technology, say nothing of whose power it holds.
      const isOthers =
        !standings.includes(standingOf(header)) ||
        new Set([technologyOf(header), technologyOf(measured), null]).size > 2
      if (!kind || isOthers || (kind === 'cell' && sites)) return []
      // Each cell then keeps its own channel, and only technologies and operators don't belong in one map.
      if (cells.areNamed && (kind === 'cell' || namesChannel(header))) return []
      const name = nameOfColumn(columns.table, column)
      const watch = this.watches.get(name) ?? { tallies: new Map(), fixedCells: kind === 'cell' }
      this.watches.set(name, watch)
      return [{ column, watch }]
    })
    const hasCodes = power.form === 'single' && power.field.unit === 'dbm'
    return (row, facts) => {
      // Such a row is dropped later, and a cell that has no others is none to offer.
      if (hasCodes && mayBeCode(row.plainNumbers[power.field.column])) return
      for (const { column, watch } of watched) {
        const plain = column < row.count ? row.plainNumbers[column] : NaN
        const value = Number.isNaN(plain) ? row.text(column) : plain
        const tally = watch.tallies.get(value)
        if (tally) {
          tally.rows++
          watch.fixedCells &&= tally.a === facts[TX] && tally.b === facts[TX + 1]
        } else if (
          watch.tallies.size < MOST_VALUES &&
          !isMissingWord(String(value)) &&
          value !== 2147483647 &&
          value !== -1
        ) {
          watch.tallies.set(value, { rows: 1, a: facts[TX], b: facts[TX + 1] })
        }
      }
    }
  }

  /** Warns of the mixtures, and returns them. */
  report(): MixedColumn[] {
    const mixtures = [...this.watches]
      .filter(([, watch]) => isMixed(watch))
      .map(([column, { tallies }]) => ({
        column,
        values: [...tallies]
          .map(([value, { rows }]) => ({ value: String(value), rows }))
          .sort((a, b) => b.rows - a.rows),
      }))
    if (mixtures.length === 0) return mixtures
    const listed = mixtures.map(({ column, values }) => {
      const commonest = values.slice(0, 3).map(({ value }) => value.slice(0, 20))
      return `${column} (${commonest.join(', ')}${values.length > 3 ? ` and ${values.length - 3} more` : ''})`
    })
    const [{ column, values }] = mixtures
    this.setup.ledger.warn(
      `Rows of several cells or technologies are mixed: they differ in ${listed.join(', ')}. Keep one with --where (as in --where ${shellWord(`${column}=${values[0].value}`)}).`,
    )
    return mixtures
  }
}
