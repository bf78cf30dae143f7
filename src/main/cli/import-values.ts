import { InvalidArgumentError } from 'commander'
import { type Role, ROLE_NAMES, unitsOf } from '../../core/survey/columns/roles'
import type { Filter } from '../../core/survey/options'
import { finiteNumber } from './values'

/** "ROLE=VALUE". A role may go without its unit, as `rsrp` or `tx_yaw`. */
function roleAndValue(text: string): [Role, string] {
  const [, name, value] = /^([^=]*)=(.*)$/s.exec(text) ?? []
  const typed = name?.trim().toLowerCase().replaceAll('-', '_')
  const role = ROLE_NAMES.find((known) => known === typed || known.replace(/_(dbm?|deg)$/, '') === typed)
  if (!role) throw new InvalidArgumentError(`Expected ROLE=…, where ROLE is one of ${ROLE_NAMES.join(', ')}.`)
  return [role, value]
}

export function columnChoice(text: string): [Role, string | null] {
  const [role, header] = roleAndValue(text)
  return [role, header === '' ? null : header]
}

export function unitChoice(text: string): [Role, string] {
  const [role, typed] = roleAndValue(text)
  const units = Object.keys(unitsOf(role))
  if (units.includes(typed.toLowerCase())) return [role, typed.toLowerCase()]
  throw new InvalidArgumentError(
    units.length > 0 ? `The units of ${role} are ${units.join(', ')}.` : `${role} has no unit.`,
  )
}

export function filter(text: string): Filter {
  const [, column, test, value] = /^(.+?)(!=|>=|<=|=)(.*)$/s.exec(text) ?? []
  if (!column) throw new InvalidArgumentError('Expected HEADER=VALUE, or the same with !=, >= or <=.')
  return { column: column.trim(), test: test as Filter['test'], value: value.trim() }
}

export function arraySize(text: string): { columns: number; rows: number } {
  const [, columns, rows] = /^\s*([1-9]\d*)\s*[x×*]\s*([1-9]\d*)\s*$/i.exec(text) ?? []
  if (!columns) throw new InvalidArgumentError('Expected columns by rows, such as 8x8.')
  return { columns: Number(columns), rows: Number(rows) }
}

/** Seconds, or hours and minutes such as -02:00. */
export function duration(text: string): number {
  const [, sign, hours, minutes, seconds = '0'] = /^([+-]?)(\d+):(\d\d)(?::(\d\d(?:\.\d+)?))?$/.exec(text) ?? []
  if (!hours) return finiteNumber(text)
  return (sign === '-' ? -1 : 1) * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds))
}
