import { plural } from '../../common/text'
import type { Columns } from '../columns/detect'
import { asUnit } from '../columns/field'
import type { PowerColumns } from '../columns/power'
import { scaleQuestion, signQuestion } from '../columns/power-questions'
import type { ImportOptions } from '../options'
import { isMissingWord } from '../table/numbers'
import type { Row } from '../table/row'

/** No measurement lies outside these. Most of the numbers that tools write for "no value" do, such as 2147483647. */
const [WEAKEST_DB, STRONGEST_DBM] = [-300, 30]
/** Positive numbers that are a modem's "unknown" when they come alone, and not a power that lost its sign. */
const POSITIVE_CODES = [97, 99, 127, 199]

/** Reads power cells, and keeps count of those that hold no measurement. */
export class PowerReader {
  /** Cells that are not blank, but hold no measurement. */
  missing = 0
  firstMissing = ''
  /** Whether the last cell that gave NaN held words, and not a way to write "no value". */
  unreadable = false
  /** Whether it held a received power that may have lost its minus sign. */
  positive = false
  private readonly positives = { count: 0, low: Infinity, high: -Infinity, areCodes: true }
  private readonly scaled = { count: 0, last: 0 }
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
    const converted = isCode ? NaN : this.sign * this.power.field.convert(written)
    // Messages name a power in dBm, whatever the file's unit, so it can be left out by that value too.
    const db = this.inDecibels || !this.options.missingValues.includes(converted) ? converted : NaN
    if (this.inDecibels && db > 0 && db < 250) {
      this.wrongSign++
      this.largest = Math.max(this.largest, db)
    }
    // Exactly 0 dB is what an unset field holds.
    if (db > WEAKEST_DB && db < STRONGEST_DBM && !(db === 0 && written === 0)) {
      if (db < 0) this.rightSign++
      return db + this.offsetDb
    }
    this.unreadable = false
    const isDbm = this.inDecibels && this.power.role.startsWith('rsrp')
    this.positive = isDbm && db >= STRONGEST_DBM && db <= 160 && this.notePositive(db)
    if (isDbm && db <= WEAKEST_DB && db > -16_000 && db !== -9999)
      Object.assign(this.scaled, { count: this.scaled.count + 1, last: db })
    if (row.isBlank(column)) return NaN
    this.unreadable = Number.isNaN(written) && !isMissingWord(row.text(column))
    if (this.missing++ === 0) this.firstMissing = `"${row.text(column).slice(0, 20)}" on line ${row.line}`
    return NaN
  }

  private notePositive(dbm: number): boolean {
    const { positives } = this
    positives.count++
    positives.low = Math.min(positives.low, dbm)
    positives.high = Math.max(positives.high, dbm)
    positives.areCodes &&= POSITIVE_CODES.includes(dbm)
    return !positives.areCodes
  }

  /** Asks about a file whose values all have the wrong sign, but for a few in a hundred at most, and warns of fewer. */
  checkSign(columns: Columns): void {
    const { count, low, high, areCodes } = this.positives
    const onlyCodes = count === this.wrongSign && areCodes && low === high
    if (this.wrongSign > 50 * this.rightSign && !onlyCodes) throw signQuestion(columns, this.power, this.largest)
    if (this.scaled.count > 50 * this.rightSign + 2) throw scaleQuestion(columns, this.power, this.scaled.last)
    if (areCodes) return
    columns.warn(
      `${plural(count, 'value')} of ${columns.quoted(this.power.field.column)} ${count > 1 ? 'are' : 'is'} positive (${low === high ? low : `${low} to ${high}`}), as if the minus sign were lost. Such values are left out.`,
      asUnit('negated', this.power.role),
    )
  }
}
