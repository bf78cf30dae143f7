import type { WorkContext } from '../common/context'
import { InputError } from '../common/errors'
import { notUsed } from '../common/text'
import type { Frame } from '../world/types'
import { MAX_BEAMS } from '../radio/schema'
import type { RadioSite } from '../radio/sites'
import { isToBeLearned, pointsAsDefault, settleBeams } from './clean/beams'
import { settleHeights, type TerrainSource } from './clean/datums'
import { chooseFrame, moveIntoFrame } from './clean/framing'
import { checkFrozenFixes } from './clean/frozen'
import { checkHeading, type HeadingCheck, NOTHING_AMISS } from './clean/heading'
import { checkHeights } from './clean/heights'
import { dropBadPositions, dropZeroLengthLinks } from './clean/positions'
import { checkPowers, dropPowerCodes, isCodeReason } from './clean/powers'
import { averageRepeats } from './clean/repeats'
import { Columns } from './columns/detect'
import { findPowerColumns } from './columns/power'
import { NO_TIME } from './companions/flight-log'
import type { ImportOptions } from './options'
import type { Remedy } from './question'
import { beamRoomFor, givenAntenna, tooManyBeams } from './rows/antenna'
import type { BeamNumbers } from './rows/beam-numbers'
import { placeCells, withCells } from './rows/cells'
import { NO_POWER, readMeasurements } from './rows/measurements'
import { type MixedColumn, MixedColumnWatcher } from './rows/mixed-columns'
import { Records, ROWS } from './rows/records'
import { prepare, type Setup } from './rows/setup'
import { type Source, withTable } from './table/table'
import type { ImportAccount, Survey } from './types'

export interface ImportResult {
  survey: Survey
  account: ImportAccount
  /** What the warnings suggest, as data for the app to offer. */
  hints: { mixtures: MixedColumn[]; remedies: Remedy[] } & HeadingCheck
}

interface Reading {
  records: Records
  /** Whether the powers include an antenna's gain. */
  hasAntenna: boolean
  /** Whether every file holds received power, and not gain or path loss. */
  isRsrp: boolean
  numbers: BeamNumbers[]
}

async function readFiles(
  setup: Setup,
  leastRoom: number,
  mixtures: MixedColumnWatcher,
  context: WorkContext,
): Promise<Reading> {
  const { sources, options, ledger } = setup
  const readFile = (file: number, earlier: Reading | null): Promise<Reading> =>
    withTable(sources[file], options, async (table) => {
      if (options.sheet !== null && !table.converted)
        for (const warning of notUsed(['--sheet'], `${table.name} is no workbook`)) setup.ledger.warn(warning)
      const columns = new Columns(table, options, setup.setting, ledger.warn)
      const power = findPowerColumns(columns, options)
      const isRsrp = power.role.startsWith('rsrp')
      const hasAntenna = isRsrp && (power.form !== 'single' || givenAntenna(setup) !== null)
      const room = beamRoomFor(power, table.name, setup)
      const reading = earlier ?? {
        records: new Records(Math.max(room, leastRoom), ledger),
        hasAntenna,
        isRsrp,
        numbers: [],
      }
      if (room > 1 !== reading.records.beamCount > 1 || hasAntenna !== reading.hasAntenna) {
        throw new InputError(
          `${table.name} and ${sources[0].name} hold different kinds of power: only one of them has beams. Import them as two surveys.`,
        )
      }
      const onProgress = (fraction: number): void =>
        context.progress((0.9 * (file + fraction)) / sources.length, `Reading ${table.name}`)
      const numbers = await readMeasurements(
        { table, file, columns, power },
        { setup, records: reading.records, mixtures },
        onProgress,
      )
      return { ...reading, isRsrp: reading.isRsrp && isRsrp, numbers: [...reading.numbers, numbers] }
    })
  let reading = await readFile(0, null)
  for (let file = 1; file < sources.length; file++) reading = await readFile(file, reading)
  return reading
}

function requireLinks(records: Records, { ledger, options }: Setup): void {
  if (records.kept().length > 0) return
  const files = ledger.files.join(', ')
  if (ledger.rowsRead === 0) throw new InputError(`${files} has a header but no rows.`)
  const selected = ledger.dropped.filter(({ reason }) => !reason.startsWith('filtered out'))
  const isUnread = selected.length > 0 && selected.every(({ reason }) => reason === NO_POWER || isCodeReason(reason))
  if (isUnread && options.filters.length > 0)
    throw new InputError(`No row of this selection of ${files} has a reading (${ledger.describe()}). Change --where.`)
  const hint = isUnread
    ? ' None has a reading: check the column and unit of the power.'
    : selected[0]?.reason === NO_TIME
      ? ' Check the column of the time, or write its times as 2025-07-14 09:30:01.'
      : ''
  throw new InputError(`No row of ${files} can be used (${ledger.describe()}).${hint}`)
}

/** The room that undescribed beams need, if the records had less. */
function roomWanted({ records, numbers }: Reading, setup: Setup): number | null {
  if (records.beamCount === 1 || givenAntenna(setup)) return null
  const highest = numbers.map((each) => each.highestBeam())
  const room = Math.max(...highest)
  if (room > MAX_BEAMS) throw tooManyBeams(setup.ledger.files[highest.indexOf(room)])
  return room > records.beamCount ? room : null
}

/**
 * Reads the files, and puts the links that have sound positions in a frame. Where they turn out to have more beams
 * than there was room for, it reads them again: room for all that any file might name would take 16 times the memory.
 */
async function readLinks(
  start: () => Promise<Setup>,
  context: WorkContext,
  leastRoom = 1,
): Promise<Reading & { setup: Setup; watcher: MixedColumnWatcher; ownFrame: Frame }> {
  const setup = await start()
  const watcher = new MixedColumnWatcher(setup)
  const reading = await readFiles(setup, leastRoom, watcher, context)
  const { records, isRsrp, numbers } = reading
  const room = roomWanted(reading, setup)
  if (room && numbers.some(({ overflows }) => overflows)) return readLinks(start, context, room)

  context.progress(0.9, 'Checking the survey')
  if (isRsrp && records.beamCount === 1) dropPowerCodes(records, setup)
  dropBadPositions(records, setup)
  requireLinks(records, setup)
  const ownFrame = chooseFrame(records, setup)
  moveIntoFrame(records, ownFrame)
  placeCells(records, setup)
  dropZeroLengthLinks(records)
  requireLinks(records, setup)
  // A few higher numbers are mistakes beside the default array's beams, and rare beams of any other antenna.
  if (room && !pointsAsDefault(records)) return readLinks(start, context, room)
  return { ...reading, setup, watcher, ownFrame }
}

/**
 * Reads measurement files, with any site list, flight log and codebook among `sources`, into one survey.
 * Links keep the order in which they first appear. `frame` is that of an earlier survey, for a later file,
 * and `known` are its sites, which rows may name in place of a position.
 * With `terrainOf`, heights above sea level or above take-off become heights above the ground at their own spot.
 */
export async function importSurvey(
  sources: readonly Source[],
  options: ImportOptions,
  context: WorkContext,
  frame: Frame | null = null,
  terrainOf?: TerrainSource,
  known: readonly RadioSite[] = [],
): Promise<ImportResult> {
  context.progress(0, 'Reading')
  const { records, hasAntenna, isRsrp, numbers, setup, watcher, ownFrame } = await readLinks(
    () => prepare(sources, options, frame, known),
    context,
  )
  const { ledger } = setup
  const doubted = await settleHeights(records, setup, ownFrame, terrainOf)
  const mixtures = watcher.report()
  const swept = records.beamCount > 1 ? settleBeams(records, numbers, setup) : null
  const antenna = swept ?? (hasAntenna ? givenAntenna(setup) : null)
  if (isRsrp) checkPowers(records, setup)
  checkHeights(records, setup, doubted)
  checkFrozenFixes(records, ledger)
  if (options.averageRepeats) averageRepeats(records, swept !== null && isToBeLearned(records, swept))
  const heading =
    swept && (frame || setup.cells.unplaced.size === 0) ? checkHeading(records, swept, setup) : NOTHING_AMISS
  const { txPowerDbm, sensitivityDbm, frequencyGhz } = options

  const kept = records.kept()
  const measured: Survey = {
    ...records.toLinks(kept),
    ...records.toMeasurements(kept),
    ...(setup.datesUnsure && { timeMs: null }),
    ...(!isRsrp && { fromGain: true }),
    frame: ownFrame,
    radio: { txPowerDbm, antenna, sensitivityDbm, frequencyGhz },
  }
  const survey = withCells(measured, setup)
  const rowsKept = kept.reduce((sum, record) => sum + records.get(record, ROWS), 0)
  return {
    survey,
    account: ledger.account(kept.length, rowsKept),
    hints: { mixtures, remedies: ledger.remedies, ...heading },
  }
}
