import { InputError } from '../../common/errors'
import { MAX_BEAMS } from '../../radio/schema'
import type { ImportOptions } from '../options'
import { type Columns, findColumn } from './detect'
import { asUnit, type Field, fieldAt, inUnit, sampleNumbers } from './field'
import { numberedOf, parseHeader } from './header'
import { isNeighbour, networkKindOf, NUMBERED_BEAM, NUMBERED_POWER, POWER_RANKS, technologyOf } from './radio-names'
import { POWER_ROLES, type PowerRole } from './roles'

/**
 * Where a table's powers are. `single` is one value a link; `wide` a column for each beam; `long` a row for each
 * link and beam; `ranked` a few pairs of beam index and power on each row, as in a layer-1 report.
 */
export interface PowerColumns {
  form: 'single' | 'wide' | 'long' | 'ranked'
  role: PowerRole
  field: Field
  /** `beam` is the number in a wide header; `beamColumn` holds the index in the other forms, or is −1. */
  cells: { column: number; beam: number; beamColumn: number }[]
  /** Columns that are as likely to be the power, but are blank in the first rows. */
  blankRivals: { role: PowerRole; column: number }[]
}

type Run = { column: number; beam: number }[]

/** Columns whose headers differ only by a number, such as rsrp_0 … rsrp_63, by their pattern. */
function numberedRuns(columns: Columns): Map<string, Run> {
  const runs = new Map<string, Run>()
  for (const [column, header] of columns.headers.entries()) {
    const { pattern, number } = numberedOf(header) ?? {}
    if (pattern === undefined || number === undefined) continue
    if (!runs.has(pattern)) runs.set(pattern, [])
    runs.get(pattern)?.push({ column, beam: number })
  }
  return runs
}

/** Whether numbered powers are those of a list of cells: their headers say so, or each comes with a cell id. */
function areCells(columns: Columns, runs: Map<string, Run>, run: Run): boolean {
  const all = [...runs]
  if (isNeighbour(columns.headers[run[0].column])) return true
  return (
    !all.some(([pattern, other]) => NUMBERED_BEAM.test(pattern) && other.length > 1) &&
    all.some(
      ([, other]) =>
        other.length > 1 && Math.abs(other.length - run.length) <= 1 && networkKindOf(columns.headers[other[0].column]),
    )
  )
}

const runsLike = (runs: Map<string, Run>, pattern: RegExp): Run[] =>
  [...runs].filter(([key, run]) => pattern.test(key) && run.length > 1).map(([, run]) => run)

function beamRuns(columns: Columns, runs: Map<string, Run>, choice: string | null | undefined): Run[] {
  if (choice === null) return []
  if (choice !== undefined) {
    const header = columns.headers[findColumn(columns.table, choice)] ?? parseHeader(`${choice} 0`)
    const run = runs.get(numberedOf(header)?.pattern ?? '')
    if (run) return [run]
    throw new InputError(`${columns.table.name} has no numbered columns like "${choice}".`)
  }
  const powers = runsLike(runs, NUMBERED_POWER)
  return (powers.length > 0 ? powers : runsLike(runs, NUMBERED_BEAM)).filter((run) => !areCells(columns, runs, run))
}

/** Says why a list of cells is not taken for the beams of the antenna that was given, or shouldn't be. */
function warnOfCells(columns: Columns, options: ImportOptions, used: Run): void {
  const runs = numberedRuns(columns)
  const lists = runsLike(runs, /rsrp|rssi|rxlev|level|power/).filter((run) => areCells(columns, runs, run))
  const isUsed = used.length > 1 && lists.some((run) => run[0].column === used[0].column)
  if (lists.length === 0 || !(isUsed || (options.antenna && used.length === 1))) return
  columns.warn(
    `${columns.quoted((isUsed ? used : lists[0])[0].column)} and the columns numbered like it are neighbour cells, with a cell id each, so they are not beams. ${isUsed ? 'They are used as beams only because they were chosen.' : `The power is ${columns.quoted(used[0].column)}.`}`,
  )
}

interface Candidate {
  role: PowerRole
  run: Run
  rank: number
}

function allCandidates(columns: Columns, options: ImportOptions): Candidate[] {
  const chosen = options.columns.rsrp_beams
  const hasServing = columns
    .offersOf('rsrp_dbm')
    .some(({ column }) => columns.headers[column].phrase.some((word) => /^(serving|pcell|spcell|primary)$/.test(word)))
  const isSure = (run: Run): boolean =>
    run.length >= 8 && (!hasServing || /beam|ssb/.test(columns.headers[run[0].column].words))
  const beams = beamRuns(columns, numberedRuns(columns), chosen).map((run) => ({
    role: 'rsrp_beams' as const,
    run,
    // A long run is the beams; a short one, or one beside a serving cell's power, may as well be antenna ports or neighbour cells.
    rank: chosen ? -1 : isSure(run) ? -0.5 : 0,
  }))
  const inRuns = new Set(beams.flatMap(({ run }) => run.map(({ column }) => column)))
  const singles = POWER_ROLES.flatMap((role) =>
    columns
      .offersOf(role)
      .filter(({ column, rank }) => rank < 0 || !inRuns.has(column))
      .map(({ column, rank }) => ({ role, run: [{ column, beam: 0 }], rank })),
  )
  // The clean form's own header leaves no doubt as to which RSRP is meant.
  const own = singles.find(({ run, rank }) => rank === 0 && columns.table.headers[run[0].column] === 'rsrp_dbm')
  return [...beams, ...singles.filter((each) => !own || each === own || each.role !== 'rsrp_dbm' || each.rank < 0)]
}

/** The candidates for the power that no name or choice sets apart. More than one needs the user's word. */
export function powerCandidates(columns: Columns, options: ImportOptions): Candidate[] {
  const ranked = allCandidates(columns, options)
  const filled = ranked.filter(({ run, rank }) => rank < 0 || run.some(({ column }) => columns.hasValues(column)))
  const contenders = filled.length > 0 ? filled : ranked
  const best = Math.min(...contenders.map(({ rank }) => rank))
  const surest = contenders.filter(({ rank }) => rank === best)
  // "Level" beside "Path loss" is as open a question as "RSRP" beside it, and so is "Level" beside CSI-RSRP.
  const isOpen =
    best === 0 &&
    surest.every(
      ({ role, run }) =>
        !role.startsWith('rsrp') || (run.length === 1 && columns.headers[run[0].column].phrase.includes('csi')),
    )
  return [
    ...contenders.filter(({ role, rank }) => isOpen && role === 'rsrp_dbm' && rank === POWER_RANKS.level),
    ...surest,
  ]
}

/** The technology of a power: that of its own header, or else the only one that the table's headers name. */
export function technologyOfPower({ headers }: Columns, column: number): ReturnType<typeof technologyOf> {
  const named = new Set(headers.flatMap((header) => technologyOf(header) ?? []))
  return technologyOf(headers[column]) ?? (named.size === 1 ? [...named][0] : null)
}

function powerField(columns: Columns, { role, run: [{ column }] }: Candidate): Field {
  const chosen = columns.units[role] ?? (role === 'rsrp_beams' ? columns.units.rsrp_dbm : undefined)
  const field = fieldAt(columns, role, column, chosen)
  const isLte = field.unit === 'index' && technologyOfPower(columns, column) === 'lte'
  if (isLte && chosen) {
    columns.warn(
      `${columns.quoted(column)} is of LTE by the headers, whose report indexes stand for 16 dB more than 5G's. It is read as 5G's.`,
      asUnit('lte-index', role),
    )
  }
  return isLte && !chosen ? inUnit(columns, field, 'lte-index') : field
}

export function findPowerColumns(columns: Columns, options: ImportOptions): PowerColumns {
  const candidates = powerCandidates(columns, options)
  if (candidates.length === 0) {
    throw columns.lacks(
      'the measured power',
      'rsrp_dbm',
      ' (or gain_db, path_loss_db, or rsrp_beams for a column per beam)',
    )
  }
  if (candidates.length > 1) {
    const picks = candidates.map(({ role, run }) => ({ role, column: run[0].column }))
    throw columns.whichOf('measured power', picks)
  }
  const [{ role, run, rank }] = candidates
  const field = powerField(columns, candidates[0])
  warnOfCells(columns, options, run)
  const blankRivals = allCandidates(columns, options)
    .filter((other) => other.rank <= rank && other.run.length === 1 && !columns.hasValues(other.run[0].column))
    .map((other) => ({ role: other.role, column: other.run[0].column }))
    .filter(({ column }) => column !== run[0].column)
  if (role !== 'rsrp_beams') {
    const found = role === 'rsrp_dbm' ? columns.one('beam') : -1
    // A phone that reports no beam index may still write the column.
    const unreported =
      found >= 0 &&
      !sampleNumbers(columns.table, found).some((beam) => beam >= 0 && beam < MAX_BEAMS) &&
      columns.hasValues(field.column)
    const beamColumn = unreported ? -1 : found
    return { form: beamColumn < 0 ? 'single' : 'long', role, field, cells: [{ ...run[0], beamColumn }], blankRivals }
  }
  const repeated = run.find(({ beam }, i) => run.findIndex((other) => other.beam === beam) < i)
  if (repeated) {
    const { name, headers } = columns.table
    throw new InputError(`${name} has two columns "${headers[repeated.column]}". Remove or rename one.`)
  }
  const indexes = [...numberedRuns(columns)].find(
    ([pattern, other]) =>
      NUMBERED_BEAM.test(pattern) && other[0].column !== run[0].column && other.length === run.length,
  )?.[1]
  const cells = run.map((cell, i) => ({ ...cell, beamColumn: indexes?.[i].column ?? -1 }))
  return { form: indexes ? 'ranked' : 'wide', role, field, cells, blankRivals }
}
