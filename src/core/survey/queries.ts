import { InputError } from '../common/errors'
import type { RadioSite } from '../radio/sites'
import { pointAt } from '../world/links'
import type { Frame, Links, Point3 } from '../world/types'
import { settleHeights, type TerrainSource } from './clean/datums'
import { moveIntoFrame } from './clean/framing'
import { Columns } from './columns/detect'
import { POWER_ROLES } from './columns/roles'
import { emptyPose } from './companions/pose'
import { type ImportOptions, patchOptions } from './options'
import { placeCells } from './rows/cells'
import { createLinkReader } from './rows/link-reader'
import { createReceiver } from './rows/receiver'
import { FILE, LINE, RECORD_WIDTH, Records, ROWS, RX, TX } from './rows/records'
import { prepare, type Setup } from './rows/setup'
import { forEachListRow, shapeFault, type Source, withTable } from './table/table'
import { refusalWithoutFlags, withoutFlags } from './without-flags'

/** A file of positions to predict for, with its text as it was. */
export interface Pairs {
  header: string[]
  rows: string[][]
  links: Links
  /** −1 for a row with no usable position. */
  linkOfRow: Int32Array
  warnings: string[]
}

/** Puts the records in the frame, and returns those left with the import's warnings. */
async function finish(
  records: Records,
  setup: Setup,
  frame: Frame,
  terrainOf?: TerrainSource,
): Promise<{ kept: Int32Array; warnings: string[] }> {
  const { ledger } = setup
  moveIntoFrame(records, frame)
  placeCells(records, setup)
  const kept = records.kept()
  if (kept.length === 0)
    throw new InputError(`No row of ${ledger.files[0]} has a usable position (${ledger.describe()}).`)
  if (kept.length < ledger.rowsRead)
    ledger.warn(`Some rows of ${ledger.files[0]} have no usable position (${ledger.describe()}).`)
  await settleHeights(records, setup, frame, terrainOf)
  return { kept, warnings: ledger.account(kept.length, kept.length).warnings }
}

/** A survey's mapping names power columns, which a file of positions lacks. */
const withoutPower = (options: ImportOptions): ImportOptions =>
  patchOptions(options, { columns: Object.fromEntries([...POWER_ROLES, 'beam', 'los'].map((role) => [role, null])) })

/** Reads the first `survey` source as pairs of positions. Nothing is filtered, averaged or judged to be too far away. */
export async function importPairs(
  sources: readonly Source[],
  options: ImportOptions,
  frame: Frame,
  terrainOf?: TerrainSource,
  known: readonly RadioSite[] = [],
): Promise<Pairs> {
  const setup = await prepare(sources, options, frame, known)
  const { ledger } = setup
  if (options.filters.length > 0) ledger.warn('Not used, as every pair keeps its row: --where.')
  return withTable(setup.sources[0], options, async (table) => {
    const records = new Records(0, ledger)
    const link = createLinkReader(
      new Columns(table, withoutPower(options), setup.setting, ledger.warn),
      setup,
      records,
      0,
      false,
    )
    const rows: string[][] = []
    const rowOfRecord: number[] = []
    await forEachListRow(table, (row) => {
      const fault = shapeFault(table, row, link.needed) ?? link.read(row)
      if (fault) ledger.drop(fault, 0, row.line)
      else rowOfRecord[records.add(link.facts)] = rows.length
      ledger.rowsRead = rows.push(row.texts(table.headers.length))
    })
    link.finish()
    const { kept, warnings } = await finish(records, setup, frame, terrainOf)
    const linkOfRow = new Int32Array(rows.length).fill(-1)
    kept.forEach((record, index) => (linkOfRow[rowOfRecord[record]] = index))
    return { header: table.headers, rows, links: records.toLinks(kept), linkOfRow, warnings }
  })
}

/** Reads a list of UEs: the `rx_` columns, or plain ones such as "lat" and "lon". */
export async function importPoints(
  source: Source,
  options: ImportOptions,
  frame: Frame,
  terrainOf?: TerrainSource,
): Promise<{ points: Point3[]; warnings: string[] }> {
  const setup = await prepare([source], options, frame)
  const { ledger } = setup
  return withTable(source, options, async (table) => {
    const records = new Records(0, ledger)
    const receiver = createReceiver(new Columns(table, options, setup.setting, ledger.warn), setup, null)
    if (receiver.basis) setup.heights.push({ ...receiver.basis, end: 'rx', file: 0 })
    const needed = Math.max(...receiver.columns) + 1
    const facts = new Float64Array(RECORD_WIDTH)
    const spot = emptyPose()
    await forEachListRow(table, (row) => {
      ledger.rowsRead++
      const fault = shapeFault(table, row, needed) ?? receiver.locate(row, spot)
      if (fault) return ledger.drop(fault, 0, row.line)
      for (const end of [TX, RX]) facts.set([spot.a, spot.b, spot.heightM], end)
      Object.assign(facts, { [FILE]: 0, [LINE]: row.line, [ROWS]: 1 })
      records.add(facts)
    })
    const { kept, warnings } = await finish(records, setup, frame, terrainOf)
    const { rx } = records.toLinks(kept)
    return {
      points: Array.from(kept, (_, index) => pointAt(rx, index)),
      warnings: warnings.map((warning) => withoutFlags(warning, { end: 'rx', frame })),
    }
  }).catch(refusalWithoutFlags({ end: 'rx', frame }))
}
