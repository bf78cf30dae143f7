import type { WorkContext } from '../common/context'
import { InputError } from '../common/errors'
import type { Frame } from '../world/types'
import type { TerrainSource } from './clean/datums'
import { Columns, nameOfColumn, settingOf } from './columns/detect'
import { numberedOf, parseHeader } from './columns/header'
import { otherRoleOf } from './columns/headers'
import type { Setting } from './columns/offers'
import { endFieldOf } from './columns/place-names'
import { powerCandidates } from './columns/power'
import { POWER_ROLES, type Role, ROLE_NAMES, unitSpelled, unitsOf } from './columns/roles'
import { describeSurvey } from './describe'
import { type ImportResult, importSurvey } from './import'
import { type FileKind, type ImportOptions } from './options'
import { type Answer, ImportQuestion } from './question'
import { companionOptions, surveySetting } from './rows/setup'
import { spreadIndices } from './sample'
import { type ListedSite, listSites } from './sites/network'
import type { Layout, TextRow } from './table/layout'
import { type Source, type Table, withTable } from './table/table'
import type { ImportAccount, Survey } from './types'

export interface ColumnPreview {
  header: string
  /** What options call it. */
  name: string
  role: Role | null
  unit: string | null
}

export interface TablePreview extends Pick<Layout, 'separator' | 'decimal'> {
  name: string
  kind: FileKind
  /** What its columns suggest that it holds. */
  likelyKind: FileKind
  encoding: string
  columns: ColumnPreview[]
  rows: TextRow[]
}

/** Some of one end's distinct positions, as x and y in turn. */
type Positions = Float64Array

export interface Outcome extends Pick<ImportResult, 'hints'> {
  account: ImportAccount
  frame: Frame
  radio: Survey['radio']
  facts: ReturnType<typeof describeSurvey>
  sites: ListedSite[]
  tx: Positions
  rx: Positions
}

/** What an import would do. It has an outcome, or else the problem that stops it. */
export interface ImportPreview {
  /** One for each source; null where the file can't be read as a table. */
  tables: (TablePreview | null)[]
  outcome: Outcome | null
  /** `message` goes with buttons for the answers, and `text` names their flags. */
  problem: { message: string; text: string; answers: Answer[] } | null
}

const PREVIEW_ROWS = 30
const MOST_POSITIONS = 4000

/** Whether a role's column is used, given what else supplies each end. */
function isUsed(role: Role, { kind, plainEnd, ueFlies }: Setting, options: ImportOptions, txIsGiven: boolean): boolean {
  if ((role === 'tx_z' && options.txHeightM !== null) || (role === 'rx_z' && options.rxHeightM !== null)) return false
  if (kind === 'sites') return role.startsWith('tx_')
  if (kind === 'flight-log')
    return (role.startsWith(plainEnd) && !role.endsWith('_id')) || role === 'time' || role === 'date'
  const isPlace = /^.x_(lat|lon|lat_lon|ns|ew|x|y|z|ground|zone)$/.test(role)
  return !(isPlace && (role.startsWith('tx') ? txIsGiven : ueFlies))
}

function rolesOf(table: Table, kind: FileKind, options: ImportOptions, sources: readonly Source[]): ColumnPreview[] {
  const previews = table.headers.map((header, column): ColumnPreview => ({
    header,
    name: nameOfColumn(table, column),
    role: null,
    unit: null,
  }))
  if (kind === 'codebook') return previews
  const { flightEnd, ...ofSurvey } = surveySetting(sources, options)
  const setting = kind === 'survey' ? ofSurvey : settingOf(kind, kind === 'sites' ? 'tx' : flightEnd)
  const txIsGiven = ofSurvey.fixedTx || (flightEnd === 'tx' && sources.some((source) => source.kind === 'flight-log'))
  try {
    const columns = new Columns(table, options, setting)
    const assign = (role: Role, column: number): void => {
      const units = unitsOf(role)
      const named =
        ((kind === 'survey' || role !== 'time') && options.units[role]) ||
        unitSpelled(units, columns.headers[column].unit ?? '')
      Object.assign(previews[column], { role, unit: named ?? (role === 'time' ? null : Object.keys(units)[0]) ?? null })
    }
    for (const role of ROLE_NAMES) {
      const [column, rival] = columns.candidates(role)
      const isPower = POWER_ROLES.some((power) => power === role)
      if (column === undefined || rival !== undefined || isPower || !isUsed(role, setting, options, txIsGiven)) continue
      assign(role, column)
    }
    const [power, rival] = kind === 'survey' ? powerCandidates(columns, options) : []
    if (power && !rival) for (const { column } of power.run) assign(power.role, column)
  } catch (error) {
    // The import itself reports a chosen column that isn't there.
    if (!(error instanceof InputError)) throw error
  }
  for (const [column, found] of table.readAs) Object.assign(previews[column], found)
  return previews
}

function likelyKindOf({ headers, sample }: Table): FileKind {
  // Beside measurements that have a header, a table with none can only be a companion.
  if (headers.every((header) => header === ''))
    return sample[0]?.cells.some((cell) => /\d:\d\d|^1\d{9}/.test(cell)) ? 'flight-log' : 'sites'
  const parsed = headers.map(parseHeader)
  const has = (...roles: Role[]): boolean =>
    parsed.some((header) => roles.some((role) => otherRoleOf(header)?.role === role))
  if (
    parsed.some(({ words }) => /width|bw$/.test(words)) &&
    !parsed.some((header) => /lat|x/.test(endFieldOf(header)?.field ?? ''))
  )
    return 'codebook'
  // An autopilot logs the strength of its own link, and has numbered columns of its own.
  const isAutopilots = parsed.some(({ phrase }) =>
    /\b(takeoff|gimbal|osd|rel home|relative alt|boot)\b/.test(phrase.join(' ')),
  )
  if (isAutopilots && has('time') && !parsed.some(({ phrase }) => phrase.includes('rsrp'))) return 'flight-log'
  if (has('rsrp_dbm', 'path_loss_db', 'gain_db', 'beam') || parsed.filter(numberedOf).length >= 4) return 'survey'
  return has('time') ? 'flight-log' : 'sites'
}

function positionsOf(ends: Float64Array): Positions {
  const distinct = new Map<string, number[]>()
  for (const link of spreadIndices(ends.length / 3, 5 * MOST_POSITIONS)) {
    const position = [ends[3 * link], ends[3 * link + 1]]
    if (distinct.set(position.join(), position).size === MOST_POSITIONS) break
  }
  return Float64Array.from([...distinct.values()].flat())
}

const placedPositions = (sites: ListedSite[]): Positions =>
  Float64Array.from(sites.flatMap(({ position, x, y }) => (position === 'unknown' ? [] : [x, y])))

/** Runs the whole import, and gives what the planner needs to check it, without the survey itself. */
export async function previewImport(
  sources: readonly Source[],
  options: ImportOptions,
  context: WorkContext,
  terrainOf?: TerrainSource,
): Promise<ImportPreview> {
  const tables = new Map<Source, Table>()
  const note = (source: Source, table: Table): void => void tables.set(source, table)
  const watched = sources.map((source): Source => ({ ...source, onTable: (table) => note(source, table) }))
  let outcome: Outcome | null = null
  let problem: ImportPreview['problem'] = null
  try {
    const { survey, account, hints } = await importSurvey(watched, options, context, null, terrainOf)
    const { frame, radio } = survey
    const sites = listSites(survey)
    outcome = {
      account,
      hints,
      frame,
      radio,
      facts: describeSurvey(survey, hints.misfits, account.ground),
      sites,
      tx: sites.some(({ position }) => position === 'unknown') ? placedPositions(sites) : positionsOf(survey.tx),
      rx: positionsOf(survey.rx),
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    let fault = error
    // The planner corrects the problem in the tables, so show those that the import didn't get to as well.
    for (const source of watched.filter((_, i) => !tables.has(sources[i]))) {
      const own = source.kind === 'survey' ? options : companionOptions(options)
      // A file that is no table comes first: it may be the one that holds what the others lack.
      await withTable(source, own, () => undefined).catch((other: unknown) => {
        if (other instanceof InputError && fault === error) fault = other
      })
    }
    problem =
      fault instanceof ImportQuestion
        ? { message: fault.question, text: fault.message, answers: fault.answers }
        : { message: fault.message, text: fault.message, answers: [] }
  }
  const previewOf = (source: Source): TablePreview | null => {
    const table = tables.get(source)
    if (!table) return null
    const { name, encoding, separator, decimal, sample } = table
    const [columns, rows] = [rolesOf(table, source.kind, options, sources), sample.slice(0, PREVIEW_ROWS)]
    return { name, kind: source.kind, likelyKind: likelyKindOf(table), encoding, separator, decimal, columns, rows }
  }
  return { tables: sources.map(previewOf), outcome, problem }
}
