import { type Command, Option } from 'commander'
import { InputError } from '../../core/common/errors'
import { firstIssue } from '../../core/common/schema'
import { POWER_ROLES, type Role, UNITS } from '../../core/survey/columns/roles'
import { parseMapping } from '../../core/survey/mapping'
import {
  DATUMS,
  defaultImportOptions,
  type FileKind,
  type Filter,
  type ImportOptions,
  importOptionsSchema,
  patchOptions,
  SEPARATORS,
  TIME_UNITS,
} from '../../core/survey/options'
import { readText } from '../files/read'
import type { InputFile } from '../import/read-survey'
import type { ImportRequest } from '../jobs/import'
import { type AntennaFlags, antennaOf, declareAntennaFlags } from './antenna-flags'
import { UsageError } from './command'
import { columnChoice, duration, filter, unitChoice } from './import-values'
import { position } from './positions'
import { each, finiteNumber, numberFrom, positiveNumber } from './values'

type Pairs<Value> = [Role, Value][]

/** As commander names them. */
export interface ImportFlags
  extends
    AntennaFlags,
    Partial<Pick<ImportOptions, 'axes' | 'txDatum' | 'rxDatum' | 'flightEnd' | 'flightTimeUnit' | 'locateSites'>> {
  mapping?: string
  sites?: string
  flightLog?: string
  column?: Pairs<string | null>
  siteColumn?: Pairs<string | null>
  flightColumn?: Pairs<string | null>
  unit?: Pairs<string>
  powerUnit?: string
  where?: Filter[]
  missing?: number[]
  keepRepeats?: boolean
  crs?: string
  tx?: [number, number, number]
  txHeight?: number
  rxHeight?: number
  txOffset?: number
  rxOffset?: number
  heading?: number
  txPower?: number
  sensitivity?: number
  frequency?: number
  firstBeam?: '0' | '1'
  clockOffset?: number
  maxGap?: number
  encoding?: string
  separator?: NonNullable<ImportOptions['separator']>
  decimal?: 'point' | 'comma'
  dateOrder?: 'dmy' | 'mdy'
  sheet?: string
  siteSheet?: string
  flightSheet?: string
  codebookSheet?: string
}

const choice = (flag: string, help: string, choices: readonly string[]): Option =>
  new Option(flag, help).choices(choices)

export function declareImportFlags(command: Command): void {
  command
    .optionsGroup('Columns and rows:')
    .option(
      '--mapping <file>',
      'import settings saved by the app or by inspect --save-mapping; other flags override it',
    )
    .option(
      '--column <role=header>',
      "a column's role, such as rsrp_dbm=Level (repeatable; no header: none has it)",
      each(columnChoice),
    )
    .option('--unit <role=unit>', "a column's unit, such as tx_z=ft (repeatable)", each(unitChoice))
    .addOption(choice('--power-unit <unit>', 'the unit of received power', Object.keys(UNITS.power)))
    .option('--where <header=value>', 'keep only these rows; also !=, >= and <= (repeatable)', each(filter))
    .option('--missing <value>', 'another power value that means "no measurement" (repeatable)', each(finiteNumber))
    .option('--keep-repeats', 'keep every sample of a crowd at one spot, and not their mean')
    .optionsGroup('Positions:')
    .option('--crs <crs>', 'the system of x and y columns: EPSG:n or a PROJ string')
    .addOption(
      choice('--axes <order>', 'x and y are easting and northing (en), or x is the northing (ne)', ['en', 'ne']),
    )
    .option('--tx <x,y,z>', 'a fixed site that the file does not name; LAT,LON,Z for a geographic file', position)
    .option('--sites <file>', 'a site list, matched to rows by cell id')
    .option('--locate-sites', 'estimate the position of each cell that has none, from its readings')
    .option('--site-column <role=header>', 'as --column, for the site list', each(columnChoice))
    .option(
      '--flight-log <file>',
      "the UAV's track (CSV, GPX or KML), joined to rows by time; beside --tx or --sites, it is the UE's",
    )
    .option('--flight-column <role=header>', 'as --column, for the flight log', each(columnChoice))
    .addOption(choice('--flight-end <end>', 'the end that the flight log moves', ['tx', 'rx']))
    .addOption(
      choice('--flight-time-unit <unit>', "the unit of the flight log's times, where they are numbers", TIME_UNITS),
    )
    .option('--clock-offset <s>', "added to the survey's times to match the flight log: seconds, or ±HH:MM", duration)
    .option('--max-gap <s>', 'the longest gap in the flight log to interpolate over (default: 5)', positiveNumber)
    .option('--rx-height <m>', "the UEs' height above ground, in place of a column", finiteNumber)
    .option('--tx-height <m>', "the transmitter's height above ground, in place of a column", finiteNumber)
    .option('--rx-offset <m>', "added to the UEs' heights, to make them above ground", finiteNumber)
    .option('--tx-offset <m>', "added to the transmitter's heights", finiteNumber)
    .addOption(choice('--rx-datum <datum>', "what the UEs' heights are above", DATUMS))
    .addOption(choice('--tx-datum <datum>', "what the transmitter's heights are above", DATUMS))
    .optionsGroup('Radio:')
    .option('--tx-power <dbm>', 'transmit power per resource element, before beam gain', numberFrom(-300, 150))
    .option(
      '--sensitivity <dbm>',
      'the weakest power reported; rows with no power then mean "nothing heard"',
      numberFrom(-300, 150),
    )
    .option(
      '--frequency <ghz>',
      'the carrier, for the loss from terrain and buildings, and for Fresnel zones',
      positiveNumber,
    )
  declareAntennaFlags(command, '8x8 if it fits, or else the beams are learned')
    .option('--heading <deg>', "added to every row's yaw, clockwise", finiteNumber)
    .addOption(choice('--first-beam <n>', 'the number of the first beam', ['0', '1']))
    .optionsGroup('Text (detected unless given):')
    .option('--encoding <name>', 'such as windows-1251 or shift_jis')
    .addOption(choice('--separator <name>', 'between cells', SEPARATORS))
    .addOption(choice('--decimal <mark>', 'the decimal mark', ['point', 'comma']))
    .addOption(choice('--date-order <order>', 'for dates such as 04/07/2025', ['dmy', 'mdy']))
    .option('--sheet <name>', 'the sheet of a workbook')
    .option('--site-sheet <name>', 'the same for the site list')
    .option('--flight-sheet <name>', 'the same for the flight log')
    .option('--codebook-sheet <name>', 'the same for the codebook')
    .optionsGroup('Options:')
}

const given = <Values extends object>(values: Values): Partial<Values> =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as Partial<Values>

function patchOf(flags: ImportFlags, saved: ImportOptions): Partial<ImportOptions> {
  const powerUnits = flags.powerUnit ? { rsrp_dbm: flags.powerUnit, rsrp_beams: flags.powerUnit } : {}
  // A power named by a flag replaces the mapping's, whichever kind that was.
  const newPower = flags.column?.some(
    ([role, header]) => header !== null && POWER_ROLES.some((power) => power === role),
  )
  const unset = POWER_ROLES.filter((role) => newPower && saved.columns[role]).map((role) => [role, null])
  const patch: Partial<ImportOptions> = {
    columns: Object.fromEntries([...unset, ...(flags.column ?? [])]),
    siteColumns: Object.fromEntries(flags.siteColumn ?? []),
    flightColumns: Object.fromEntries(flags.flightColumn ?? []),
    units: { ...powerUnits, ...Object.fromEntries(flags.unit ?? []) },
    filters: flags.where,
    missingValues: flags.missing,
    averageRepeats: flags.keepRepeats ? false : undefined,
    crs: flags.crs,
    axes: flags.axes,
    // A mapping's site gives way to a flight log, unless that is the UE's.
    site:
      flags.tx ??
      (flags.sites || (flags.flightLog && (flags.flightEnd ?? saved.flightEnd) !== 'rx') ? null : undefined),
    flightEnd: flags.flightEnd ?? (flags.flightLog && (flags.tx || flags.sites) ? 'rx' : undefined),
    locateSites: flags.locateSites,
    flightTimeUnit: flags.flightTimeUnit,
    txDatum: flags.txDatum,
    rxDatum: flags.rxDatum,
    txHeightM: flags.txHeight,
    rxHeightM: flags.rxHeight,
    txOffsetM: flags.txOffset,
    rxOffsetM: flags.rxOffset,
    headingDeg: flags.heading,
    txPowerDbm: flags.txPower,
    sensitivityDbm: flags.sensitivity,
    frequencyGhz: flags.frequency,
    antenna: antennaOf(flags, saved.antenna),
    firstBeam: flags.firstBeam && (flags.firstBeam === '0' ? 0 : 1),
    clockOffsetS: flags.clockOffset,
    maxGapS: flags.maxGap,
    encoding: flags.encoding,
    separator: flags.separator,
    decimal: flags.decimal,
    dateOrder: flags.dateOrder,
    sheet: flags.sheet,
    sheets: given({ sites: flags.siteSheet, 'flight-log': flags.flightSheet, codebook: flags.codebookSheet }),
  }
  return given(patch)
}

/** The files and options that a command's arguments and import flags ask for. The files include the companions. */
export async function importRequest(paths: readonly string[], flags: ImportFlags): Promise<ImportRequest> {
  if ([flags.tx, flags.sites, flags.flightLog && flags.flightEnd === 'tx'].filter(Boolean).length > 1) {
    throw new UsageError('The transmitter comes from one of --tx, --sites and --flight-log. Give only one.')
  }
  const saved = flags.mapping ? parseMapping(await readText(flags.mapping), flags.mapping) : defaultImportOptions()
  const options = importOptionsSchema.safeParse(patchOptions(saved, patchOf(flags, saved)))
  if (!options.success) throw new UsageError(`The import flags are not valid (${firstIssue(options.error)}).`)
  const twice = paths.find((path, i) => paths.indexOf(path) < i)
  if (twice) throw new InputError(`${twice} is given twice. Name each file once.`)
  const file = (kind: FileKind, path?: string): InputFile[] => (path ? [{ path, name: path, kind }] : [])
  const companions = [
    ...file('sites', flags.sites),
    ...file('flight-log', flags.flightLog),
    ...file('codebook', flags.codebook),
  ]
  return { files: [...paths.flatMap((path) => file('survey', path)), ...companions], options: options.data }
}
