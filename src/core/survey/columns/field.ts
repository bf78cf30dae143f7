import { InputError } from '../../common/errors'
import type { Answer } from '../question'
import { parseNumber } from '../table/numbers'
import type { Columns, TableHead } from './detect'
import { type Role, unitSpelled, unitsOf } from './roles'

/** A column of numbers with its unit. */
export interface Field {
  role: Role
  column: number
  unit: string
  /** Neither the header nor the user named the unit. */
  assumed: boolean
  convert(value: number): number
}

/** Units that we can't convert, and must not pass over as a remark. */
const FOREIGN_UNIT = /^(yd|yards?|mi|miles?|in|inch|inches|nmi|dbuv|dbµv|dbμv|dbuv\/m|dbµv\/m|dbμv\/m|v\/m|gon|grad|%)$/

export function fieldAt(
  columns: Columns,
  role: Role,
  column: number,
  chosen: string | null | undefined = columns.units[role],
): Field {
  const units = unitsOf(role)
  const spelling = columns.headers[column].unit ?? ''
  const named = chosen ?? unitSpelled(units, spelling)
  if (!named && FOREIGN_UNIT.test(spelling)) {
    const { name, headers } = columns.table
    throw new InputError(
      `Column "${headers[column]}" of ${name} is in a unit that Beamscape can't convert. Convert it, or give ${role === 'time' && columns.setting.kind === 'flight-log' ? '--flight-time-unit ' : `--unit ${role}=`}UNIT, one of ${Object.keys(units).join(', ')}.`,
    )
  }
  const unit = named ?? Object.keys(units)[0]
  return { role, column, unit, assumed: !named, convert: units[unit].convert }
}

/** The field of a role, or null if no column has it. */
export function fieldOf(columns: Columns, role: Role): Field | null {
  const column = columns.one(role)
  return column < 0 ? null : fieldAt(columns, role, column)
}

/** The finite numbers in a column of the first rows. */
export const sampleNumbers = ({ sample, decimal }: TableHead, column: number): number[] =>
  sample.map(({ cells }) => parseNumber((cells[column] ?? '').slice(0, 60), decimal)).filter(Number.isFinite)

/** The field in a unit that its values show, and its header doesn't. */
export function inUnit(columns: Columns, field: Field, unit: string): Field {
  columns.note(field.column, field.role, unit)
  return { ...field, unit, convert: unitsOf(field.role)[unit].convert }
}

/** The answer that gives some roles a unit. */
export const asUnit = (unit: string, ...roles: Role[]): Answer => ({
  label: unitsOf(roles[0])[unit].label,
  flag: roles.map((role) => (role.startsWith('rsrp') ? `--power-unit ${unit}` : `--unit ${role}=${unit}`)).join(' '),
  patch: { units: Object.fromEntries(roles.map((role) => [role, unit])) },
})
