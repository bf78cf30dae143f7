import { InputError } from '../../common/errors'
import type { ImportOptions } from '../options'
import { parseNumber } from '../table/numbers'
import type { Columns, TableHead } from './detect'
import { type Role, unitSpelled, unitsOf } from './roles'

/** A column of numbers with its unit. */
export interface Field {
  column: number
  unit: string
  /** Neither the header nor the user named the unit. */
  assumed: boolean
  convert(value: number): number
}

/** Units that we can't convert, and must not pass over as a remark. */
const FOREIGN_UNIT = /^(yd|yards?|mi|miles?|in|inch|inches|nmi|dbuv|dbµv|dbμv|dbuv\/m|dbµv\/m|dbμv\/m|v\/m|gon|grad|%)$/

export function fieldAt(columns: Columns, role: Role, column: number, chosenUnits: ImportOptions['units']): Field {
  const units = unitsOf(role)
  const spelling = columns.headers[column].unit ?? ''
  const named = chosenUnits[role] ?? unitSpelled(units, spelling)
  if (!named && FOREIGN_UNIT.test(spelling)) {
    const { name, headers } = columns.table
    throw new InputError(
      `Column "${headers[column]}" of ${name} is in a unit that Beamscape can't convert. Convert it, or give --unit ${role}=UNIT, one of ${Object.keys(units).join(', ')}.`,
    )
  }
  const unit = named ?? Object.keys(units)[0]
  return { column, unit, assumed: !named, convert: units[unit].convert }
}

/** The field of a role, or null if no column has it. */
export function fieldOf(columns: Columns, role: Role, chosenUnits: ImportOptions['units']): Field | null {
  const column = columns.one(role)
  return column < 0 ? null : fieldAt(columns, role, column, chosenUnits)
}

/** The finite numbers in a column of the first rows. */
export const sampleNumbers = ({ sample, decimal }: TableHead, column: number): number[] =>
  sample.map(({ cells }) => parseNumber((cells[column] ?? '').slice(0, 60), decimal)).filter(Number.isFinite)
