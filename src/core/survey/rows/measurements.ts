import { InputError } from '../../common/errors'
import type { Columns } from '../columns/detect'
import { createFilter } from '../columns/filter'
import type { PowerColumns } from '../columns/power'
import { countText, plural } from '../../common/text'
import { LIMITS, overLimit } from '../limits'
import type { Row } from '../table/row'
import { shapeFault, type Table } from '../table/table'
import { antennaRemedy, givenAntenna } from './antenna'
import { BeamNumbers } from './beam-numbers'
import { KeyIndex } from './key-index'
import { createLinkReader } from './link-reader'
import type { MixedColumnWatcher } from './mixed-columns'
import { PowerReader } from './power-reader'
import { KEY_WIDTH, type Records, ROWS, TIME } from './records'
import type { Setup } from './setup'

export const NO_POWER = 'missing power value'
const NO_BEAM = 'missing beam index'
const FOREIGN_BEAM = "beam index beyond the antenna's beams"
/** A scanner stamps each beam of one sweep with its own time. Rows further apart than this are two sweeps. */
const SWEEP_MS = 500

/** Gathers the rows of the long form into links, in whatever order they come. */
class LinkGatherer {
  private readonly index = new KeyIndex(KEY_WIDTH)
  /** The newest record of each key. */
  private readonly newest: number[] = []
  private lastId = -1

  constructor(private readonly records: Records) {}

  /** The record that a row's power belongs in. A beam that comes again starts another sample of the same link. */
  recordFor(facts: Float64Array, beam: number): number {
    const { index, newest, records } = this
    let same = this.lastId >= 0
    for (let i = 0; i < KEY_WIDTH; i++) {
      same &&= index.key[i] === facts[i]
      index.key[i] = facts[i]
    }
    const id = same ? this.lastId : (this.lastId = index.id())
    const record = newest[id]
    const fits =
      id < newest.length &&
      (beam < 0 || Number.isNaN(records.powerDbm[record * records.powerWidth + beam])) &&
      !(Math.abs(records.get(record, TIME) - facts[TIME]) >= SWEEP_MS)
    if (!fits) return (newest[id] = records.add(facts))
    records.set(record, ROWS, records.get(record, ROWS) + 1)
    return record
  }
}

export interface MeasurementFile {
  table: Table
  /** Its place among the setup's sources. */
  file: number
  columns: Columns
  power: PowerColumns
}

/** Reads every row of one file into `records`, or into the ledger with the reason it was dropped. */
export async function readMeasurements(
  { table, file, columns, power }: MeasurementFile,
  { setup, records, mixtures }: { setup: Setup; records: Records; mixtures: MixedColumnWatcher },
  onProgress: (fraction: number) => void,
): Promise<BeamNumbers> {
  const { ledger, options } = setup
  const { beamCount, powerWidth } = records
  const filter = createFilter(columns, options)
  const link = createLinkReader(columns, setup, records, file, beamCount > 1)
  const { facts } = link
  const powers = new PowerReader(power, options)
  const watch = mixtures.forTable(columns, power)
  // Only a whole file shows which numbers are its tool's codes, so the rows that a filter leaves out count too.
  const leftOut = power.form === 'single' ? new PowerReader(power, options) : null
  const gatherer = new LinkGatherer(records)
  const allCells = Math.max(
    link.needed,
    ...power.cells.map(({ column, beamColumn }) => Math.max(column, beamColumn) + 1),
  )
  // Some tools leave out the blank cells at the end of a row. In any other file, a short row was cut off.
  const shortRows = table.sample.filter(({ cells }) => cells.length >= link.needed && cells.length < allCells).length
  const needed = shortRows > 1 + 0.02 * table.sample.length ? link.needed : allCells
  const keepsSilence = options.sensitivityDbm !== null
  const numbers = new BeamNumbers()
  const cellColumns = Int32Array.from(power.cells, ({ column }) => column)
  const cellBeams = Int32Array.from(power.cells, ({ beam }) => beam)
  if (power.form === 'wide') {
    numbers.areListed = true
    for (const beam of cellBeams) numbers.note(beam, true)
    numbers.overflows = numbers.high > beamCount
    if (numbers.overflows) return numbers
  }

  /** The beam in a cell, or why there is none. */
  const beamIn = (row: Row, column: number): number | string => {
    const beam = row.number(column)
    if (!(beam >= 0 && beam < 9999 && Number.isInteger(beam))) return NO_BEAM
    numbers.note(beam, beam <= beamCount)
    return beam <= beamCount ? beam : beam === 255 ? NO_BEAM : FOREIGN_BEAM
  }
  const silence = (): string | null =>
    powers.unreadable
      ? 'unreadable power value'
      : powers.positive
        ? 'positive power value'
        : keepsSilence
          ? null
          : NO_POWER

  const readLong = (row: Row): string | null => {
    const powerDbm = powers.read(row, cellColumns[0])
    const beam = beamIn(row, power.cells[0].beamColumn)
    if (Number.isNaN(powerDbm)) return silence() ?? (gatherer.recordFor(facts, -1), null)
    if (typeof beam === 'string') return beam
    const record = gatherer.recordFor(facts, beam)
    records.powerDbm[record * powerWidth + beam] = powerDbm
    return null
  }
  const readLink = (row: Row): string | null => {
    const start = records.add(facts) * powerWidth
    const { powerDbm } = records
    if (
      power.form !== 'ranked' &&
      row.count >= allCells &&
      powers.readPlain(row, cellColumns, cellBeams, powerDbm, start)
    )
      return null
    let heard = false
    let fault: string | null = null
    for (let i = 0; i < cellColumns.length; i++) {
      const value = powers.read(row, cellColumns[i])
      if (Number.isNaN(value)) continue
      const beam = power.form === 'ranked' ? beamIn(row, power.cells[i].beamColumn) : cellBeams[i]
      if (typeof beam === 'string') fault = beam
      else powerDbm[start + beam] = value
      heard = true
    }
    fault ??= heard ? null : silence()
    if (fault) records.count--
    return fault
  }
  const readPower = power.form === 'long' ? readLong : readLink
  const select = (row: Row): string | null => {
    const reason = filter(row)
    if (reason) {
      if (leftOut) setup.unselected.add(leftOut.read(row, cellColumns[0]))
      return reason
    }
    for (const rival of power.blankRivals) {
      const value = row.number(rival.column)
      if (value !== 0 && Math.abs(value) < 250)
        throw columns.whichOf('measured power', [rival, { role: power.role, column: cellColumns[0] }])
    }
    return null
  }
  const isHeader = (row: Row): boolean => table.headers[cellColumns[0]].startsWith(row.text(cellColumns[0]) || '\n')

  const [rowsBefore, recordsBefore, foreignBefore] = [ledger.rowsRead, records.count, ledger.countOf(FOREIGN_BEAM)]
  await table.forEachRow(
    (row) => {
      if (++ledger.rowsRead > LIMITS.rows) throw overLimit('The survey', `${countText(LIMITS.rows)} rows`, 'Split it.')
      const fault = shapeFault(table, row, needed) ?? select(row) ?? link.read(row) ?? readPower(row)
      if (!fault) watch(row, facts)
      else
        ledger.drop(
          Number.isNaN(row.number(cellColumns[0])) && isHeader(row) ? 'repeated header' : fault,
          file,
          row.line,
        )
    },
    (fraction) => {
      records.expected = recordsBefore + (records.count - recordsBefore) / Math.max(fraction, 1e-3)
      onProgress(fraction)
    },
  )

  link.finish()
  powers.checkSign(columns)
  numbers.overflows = ledger.countOf(FOREIGN_BEAM) - foreignBefore > 0.01 * (ledger.rowsRead - rowsBefore) + 1
  const antenna = givenAntenna(setup)
  if (antenna && numbers.overflows) {
    throw new InputError(
      `${table.name} has more beams than the antenna's ${beamCount} (${ledger.describe((reason) => reason === FOREIGN_BEAM)}). ${antennaRemedy(antenna)}`,
    )
  }
  // Where a row holds one power, the dropped rows already tell of it.
  if (powers.missing > 0 && (cellColumns.length > 1 || keepsSilence)) {
    ledger.warn(
      `${table.name} has ${plural(powers.missing, 'missing power value')}, such as ${powers.firstMissing}. None is used as a measurement.`,
    )
  }
  return numbers
}
