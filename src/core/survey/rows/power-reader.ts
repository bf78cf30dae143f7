import type { Columns } from '../columns/detect'
import { type PowerColumns, signQuestion } from '../columns/power'
import type { ImportOptions } from '../options'
import { isMissingWord } from '../table/numbers'
import type { Row } from '../table/row'

/** No measurement lies outside these. Most of the numbers that tools write for "no value" do, such as 2147483647. */
const [WEAKEST_DB, STRONGEST_DBM] = [-300, 30]

/** Reads power cells, and keeps count of those that hold no measurement. */
export class PowerReader {
  /** Cells that are not blank, but hold no measurement. */
  missing = 0
  firstMissing = ''
  /** Whether the last cell that gave NaN held words, and not a way to write "no value". */
  unreadable = false
  private rightSign = 0
  private wrongSign = 0
  private largest = 0
  private readonly sign: number
  private readonly offsetDb: number
  private readonly inDecibels: boolean
  private readonly plainDbm: boolean

  constructor(
    private readonly power: PowerColumns,
    private readonly options: ImportOptions,
  ) {
    const isRsrp = power.role.startsWith('rsrp')
    this.sign = power.role === 'path_loss_db' ? -1 : 1
    this.offsetDb = isRsrp ? 0 : (options.txPowerDbm ?? 0)
    this.inDecibels = power.field.unit === 'dbm' || power.field.unit === 'db'
    this.plainDbm = isRsrp && this.inDecibels && options.missingValues.length === 0
  }

  /** Received power [dBm], or NaN. */
  read(row: Row, column: number): number {
    const written = row.number(column)
    if (this.plainDbm && written < 0 && written > -250) {
      this.rightSign++
      return written
    }
    return this.readAny(row, column, written)
  }

  /** The quick way for a whole row in which every cell is a plain power in dBm. False if the row needs `read`. */
  readPlain({ plainNumbers }: Row, columns: Int32Array, beams: Int32Array, out: Float32Array, start: number): boolean {
    if (!this.plainDbm) return false
    for (let i = 0; i < columns.length; i++) {
      const dbm = plainNumbers[columns[i]]
      if (!(dbm < 0 && dbm > -250)) return false
      out[start + beams[i]] = dbm
    }
    this.rightSign += columns.length
    return true
  }

  private readAny(row: Row, column: number, written: number): number {
    const size = Math.abs(written)
    const isCode = size === 250 || size === 255 || size === 999 || this.options.missingValues.includes(written)
    const db = isCode ? NaN : this.sign * this.power.field.convert(written)
    if (this.inDecibels && db > 0 && db < 250) {
      this.wrongSign++
      this.largest = Math.max(this.largest, db)
    }
    // Exactly 0 dB is what an unset field holds.
    if (db > WEAKEST_DB && db < STRONGEST_DBM && !(this.inDecibels && db === 0)) {
      if (db < 0) this.rightSign++
      return db + this.offsetDb
    }
    this.unreadable = false
    if (row.isBlank(column)) return NaN
    this.unreadable = Number.isNaN(written) && !isMissingWord(row.text(column))
    if (this.missing++ === 0) this.firstMissing = `"${row.text(column).slice(0, 20)}" on line ${row.line}`
    return NaN
  }

  /** Asks about a file whose values all have the wrong sign, but for a few in a hundred at most. */
  checkSign(columns: Columns): void {
    if (this.wrongSign > 50 * this.rightSign) throw signQuestion(columns, this.power, this.largest)
  }
}
