import type { WorkContext } from '../common/context'
import { InputError } from '../common/errors'
import type { Frame } from '../world/types'
import { beamCountOf } from '../radio/beams'
import type { Antenna } from '../radio/types'
import { checkHeading, settleBeamNumbers } from './clean/beams'
import { chooseFrame, moveIntoFrame } from './clean/framing'
import { checkFrozenFixes } from './clean/frozen'
import { checkHeights } from './clean/heights'
import { dropBadPositions, dropZeroLengthLinks } from './clean/positions'
import { checkPowers, dropPowerCodes } from './clean/powers'
import { averageRepeats } from './clean/repeats'
import { Columns } from './columns/detect'
import { findPowerColumns } from './columns/power'
import type { ImportOptions } from './options'
import { antennaFor } from './rows/antenna'
import { type BeamSpan, NO_POWER, readMeasurements } from './rows/measurements'
import { type MixedColumn, MixedColumnWatcher } from './rows/mixed-columns'
import { Records, ROWS } from './rows/records'
import { prepare, type Setup } from './rows/setup'
import { type Source, withTable } from './table/table'
import type { ImportAccount, Survey } from './types'

export interface ImportResult {
  survey: Survey
  account: ImportAccount
  /** What the warnings suggest, as data for the app to offer. */
  hints: { mixtures: MixedColumn[]; headingDeg: number | null }
}

interface Reading {
  records: Records
  antenna: Antenna | null
  /** Whether every file holds received power, and not gain or path loss. */
  isRsrp: boolean
  spans: BeamSpan[]
}

async function readFiles(setup: Setup, mixtures: MixedColumnWatcher, context: WorkContext): Promise<Reading> {
  const { sources, options, ledger } = setup
  const readFile = (file: number, earlier: Reading | null): Promise<Reading> =>
    withTable(sources[file], options, async (table) => {
      const columns = new Columns(table, options, 'columns', 'rx')
      const power = findPowerColumns(columns, options)
      const antenna = antennaFor(power, table.name, setup)
      const beamCount = antenna && power.form !== 'single' ? beamCountOf(antenna) : 1
      const reading = earlier ?? { records: new Records(beamCount, ledger), antenna, isRsrp: true, spans: [] }
      if (beamCount !== reading.records.beamCount || !antenna !== !reading.antenna) {
        throw new InputError(
          `${table.name} and ${sources[0].name} hold different kinds of power: only one of them has beams. Import them as two surveys.`,
        )
      }
      const onProgress = (fraction: number): void =>
        context.progress((0.9 * (file + fraction)) / sources.length, `Reading ${table.name}`)
      const span = await readMeasurements(
        { table, file, columns, power },
        { setup, records: reading.records, mixtures },
        onProgress,
      )
      return { ...reading, isRsrp: reading.isRsrp && power.role.startsWith('rsrp'), spans: [...reading.spans, span] }
    })
  let reading = await readFile(0, null)
  for (let file = 1; file < sources.length; file++) reading = await readFile(file, reading)
  return reading
}

function requireLinks(records: Records, { ledger }: Setup): void {
  if (records.kept().length > 0) return
  const files = ledger.files.join(', ')
  if (ledger.rowsRead === 0) throw new InputError(`${files} has a header but no rows.`)
  const hint = ledger.countOf(NO_POWER) === ledger.rowsRead ? ' Check the column and unit of the power.' : ''
  throw new InputError(`No row of ${files} can be used (${ledger.describe()}).${hint}`)
}

/**
 * Reads measurement files, with any site list, flight log and codebook among `sources`, into one survey.
 * Links keep the order in which they first appear. `frame` is that of an earlier survey, for a later file.
 */
export async function importSurvey(
  sources: readonly Source[],
  options: ImportOptions,
  context: WorkContext,
  frame: Frame | null = null,
): Promise<ImportResult> {
  context.progress(0, 'Reading')
  const setup = await prepare(sources, options, frame)
  const { ledger } = setup
  const watcher = new MixedColumnWatcher(setup)
  const { records, antenna, isRsrp, spans } = await readFiles(setup, watcher, context)

  context.progress(0.9, 'Checking the survey')
  if (isRsrp && records.beamCount === 1) dropPowerCodes(records)
  dropBadPositions(records, setup)
  requireLinks(records, setup)
  const ownFrame = chooseFrame(records, setup)
  moveIntoFrame(records, ownFrame)
  dropZeroLengthLinks(records)
  requireLinks(records, setup)

  const mixtures = watcher.report()
  const swept = records.beamCount > 1 ? antenna : null
  if (swept) settleBeamNumbers(records, spans, swept, setup)
  if (isRsrp) checkPowers(records, setup)
  checkHeights(records, setup)
  checkFrozenFixes(records, ledger)
  if (options.averageRepeats) averageRepeats(records)
  const headingDeg = swept && checkHeading(records, swept, setup)
  const { txPowerDbm, sensitivityDbm, frequencyGhz } = options

  const kept = records.kept()
  const survey: Survey = {
    ...records.toLinks(kept),
    ...records.toMeasurements(kept),
    ...(setup.datesUnsure && { timeMs: null }),
    ...(!isRsrp && { fromGain: true }),
    frame: ownFrame,
    radio: { txPowerDbm, antenna, sensitivityDbm, frequencyGhz },
  }
  const rowsKept = kept.reduce((sum, record) => sum + records.get(record, ROWS), 0)
  return { survey, account: ledger.account(kept.length, rowsKept), hints: { mixtures, headingDeg } }
}
