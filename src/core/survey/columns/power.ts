import { InputError } from '../../common/errors'
import { MAX_BEAMS } from '../../radio/schema'
import type { ImportOptions } from '../options'
import { type Answer, ImportQuestion } from '../question'
import { type Columns, findColumn, nameOfColumn } from './detect'
import { type Field, fieldAt, sampleNumbers } from './field'
import { NUMBERED_BEAM, NUMBERED_CELL, NUMBERED_POWER, numberedOf, parseHeader } from './headers'
import { POWER_ROLES, type PowerRole, UNITS } from './roles'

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

function beamRuns(columns: Columns, runs: Map<string, Run>, choice: string | null | undefined): Run[] {
  if (choice === null) return []
  if (choice !== undefined) {
    const header = columns.headers[findColumn(columns.table, choice)] ?? parseHeader(`${choice} 0`)
    const run = runs.get(numberedOf(header)?.pattern ?? '')
    if (run) return [run]
    throw new InputError(`${columns.table.name} has no numbered columns like "${choice}".`)
  }
  const matching = (pattern: RegExp): Run[] => [...runs].filter(([key]) => pattern.test(key)).map(([, run]) => run)
  // Powers that each come with a cell id, and no beam index, are those of neighbour cells.
  const cellRuns = matching(NUMBERED_BEAM).length > 0 ? [] : matching(NUMBERED_CELL)
  const powers = matching(NUMBERED_POWER).filter((run) => !cellRuns.some(({ length }) => length === run.length))
  return (powers.length > 0 ? powers : matching(NUMBERED_BEAM)).filter((run) => run.length > 1)
}

/** The candidates for the power that no name or choice sets apart. More than one needs the user's word. */
export function powerCandidates(columns: Columns, options: ImportOptions): { role: PowerRole; run: Run }[] {
  const chosen = options.columns.rsrp_beams
  const ranked = [
    ...beamRuns(columns, numberedRuns(columns), chosen).map((run) => ({
      role: 'rsrp_beams' as const,
      run,
      // A long run is the beams; a short one may as well be antenna ports or neighbour cells.
      rank: chosen ? -1 : run.length >= 8 ? -0.5 : 0,
    })),
    ...POWER_ROLES.flatMap((role) =>
      columns.candidates(role).map((column) => ({ role, run: [{ column, beam: 0 }], rank: columns.rankOf(role) })),
    ),
  ]
  const filled = ranked.filter(({ run, rank }) => rank < 0 || run.some(({ column }) => columns.hasValues(column)))
  const contenders = filled.length > 0 ? filled : ranked
  // "Level" beside "Path loss" is as open a question as "RSRP" beside it.
  const sureness = ({ role, rank }: (typeof ranked)[number]): number =>
    role === 'rsrp_dbm' && rank === 1 && !contenders.some((other) => other.role === 'rsrp_beams') ? 0 : rank
  const best = Math.min(...contenders.map(sureness))
  return contenders.filter((candidate) => sureness(candidate) === best)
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
  const [{ role, run }] = candidates
  const units = { ...options.units, rsrp_beams: options.units.rsrp_beams ?? options.units.rsrp_dbm }
  const field = fieldAt(columns, role, run[0].column, units)
  if (role !== 'rsrp_beams') {
    const found = role === 'rsrp_dbm' ? columns.one('beam') : -1
    // A phone that reports no beam index may still write the column.
    const unreported =
      found >= 0 &&
      !sampleNumbers(columns.table, found).some((beam) => beam >= 0 && beam < MAX_BEAMS) &&
      columns.hasValues(field.column)
    const beamColumn = unreported ? -1 : found
    return { form: beamColumn < 0 ? 'single' : 'long', role, field, cells: [{ ...run[0], beamColumn }] }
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
  return { form: indexes ? 'ranked' : 'wide', role, field, cells }
}

/** The question for a file whose powers all have the sign that no measurement has. `largest` is their largest size. */
export function signQuestion(columns: Columns, { role, field }: PowerColumns, largest: number): ImportQuestion {
  const name = nameOfColumn(columns.table, field.column)
  const subject = `Every value of "${name}" in ${columns.table.name}`
  const asUnit = (unit: string, label: string): Answer => ({
    label,
    flag: role.startsWith('rsrp') ? `--power-unit ${unit}` : `--unit ${role}=${unit}`,
    patch: { units: { [role]: unit } },
  })
  if (role === 'rsrp_dbm' || role === 'rsrp_beams') {
    const units = largest < 1 ? (['mw', 'w'] as const) : (['negated', 'index', 'lte-index'] as const)
    const cause =
      largest < 1 ? 'it may be in linear units' : 'the minus sign may be lost, or they may be report indexes'
    return new ImportQuestion(
      `${subject} is positive, which no RSRP in dBm is. That is ambiguous: ${cause}.`,
      units.map((unit) => asUnit(unit, UNITS.power[unit].label)),
    )
  }
  if (role === 'gain_db' && largest < 1) {
    return new ImportQuestion(`${subject} is between 0 and 1, which no gain in dB is.`, [
      asUnit('linear', 'a linear gain'),
    ])
  }
  const [sign, other, label] =
    role === 'gain_db' ? ['positive', 'path_loss_db', 'a path loss'] : ['negative', 'gain_db', 'a gain']
  return new ImportQuestion(`${subject} is ${sign}, so it may be ${label}.`, [
    { label, flag: `--column "${other}=${name}"`, patch: { columns: { [role]: null, [other]: name } } },
  ])
}
