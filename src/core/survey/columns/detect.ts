import { InputError } from '../../common/errors'
import { CHOICE_KEYS, type ColumnChoices, type ImportOptions } from '../options'
import { type Answer, ImportQuestion, quotedList, shellWord } from '../question'
import type { Ledger } from '../rows/ledger'
import type { Layout } from '../table/layout'
import { isMissingWord } from '../table/numbers'
import { type End, type Header, parseHeader, sameHeader } from './header'
import { findOffers, type Offer, type Setting } from './offers'
import { ROLE_NAMES, type Role, ROLES } from './roles'

/** What detection needs of a table. */
export interface TableHead extends Pick<Layout, 'headers' | 'sample' | 'decimal'> {
  name: string
  readAs?: Map<number, { role: Role | null; unit: string | null }>
}

/** The flag that sets the user's choice of columns for each kind of file. */
export const CHOICE_FLAGS = { survey: '--column', sites: '--site-column', 'flight-log': '--flight-column' } as const

/** The column that a user's name for it means. "#3" is the third, for headers that are blank or repeated. */
export function findColumn(table: TableHead, typed: string): number {
  const exact = table.headers.indexOf(typed)
  const column = exact >= 0 ? exact : table.headers.findIndex((header) => sameHeader(header, typed))
  if (column >= 0) return column
  const place = Number(/^#(\d+)$/.exec(typed)?.[1])
  return place >= 1 && place <= table.headers.length ? place - 1 : -1
}

export function requireColumn(table: TableHead, typed: string): number {
  const column = findColumn(table, typed)
  const alike = table.headers.includes(typed) ? [] : table.headers.filter((header) => sameHeader(header, typed))
  if (new Set(alike).size > 1)
    throw new InputError(`"${typed}" could be ${quotedList(alike)} in ${table.name}. Give the whole header.`)
  if (column >= 0) return column
  throw new InputError(`${table.name} has no column "${typed}". Its columns are ${quotedList(table.headers, 30)}.`)
}

/** A name for a column that `findColumn` takes back. */
export const nameOfColumn = ({ headers }: Pick<TableHead, 'headers'>, column: number): string =>
  headers[column] !== '' && headers.indexOf(headers[column]) === column ? headers[column] : `#${column + 1}`

/** The setting of a table that stands alone. */
export const settingOf = (kind: Setting['kind'], plainEnd: End = kind === 'survey' ? 'rx' : 'tx'): Setting => ({
  kind,
  plainEnd,
  fixedTx: false,
  ueFlies: false,
})

/** A flight log has one end only, so its columns may be chosen under the roles of either. */
function choicesFor(options: ImportOptions, { kind, plainEnd }: Setting): ColumnChoices {
  const choices = options[CHOICE_KEYS[kind]]
  if (kind !== 'flight-log') return choices
  const entries = Object.entries(choices).map(([role, name]) => [role.replace(/^[tr]x_/, `${plainEnd}_`), name])
  const known = entries.filter(([role]) => role !== null && role in ROLES)
  return Object.fromEntries([...known, ...known.filter(([, name]) => name !== null)])
}

/** What a phone writes where it has no value. */
const isUnset = (cell: string): boolean => isMissingWord(cell) || /^-?214748364[78]$/.test(cell)

/** The columns that could have each role, by their headers and the user's choices. */
export class Columns {
  readonly headers: Header[]
  readonly units: ImportOptions['units']
  /** Whether the columns that name a drone are the UE's. */
  readonly droneIsUe: boolean
  private readonly offers: Offer[]
  private readonly filled = new Map<number, boolean>()

  constructor(
    readonly table: TableHead,
    options: ImportOptions,
    readonly setting: Setting,
    readonly warn: Ledger['warn'] = () => undefined,
  ) {
    this.headers = table.headers.map(parseHeader)
    this.units = options.units
    const choices = choicesFor(options, setting)
    const chosen = ROLE_NAMES.flatMap((role): Offer[] => {
      const choice = choices[role]
      return typeof choice !== 'string' || role === 'rsrp_beams'
        ? []
        : [{ role, column: requireColumn(table, choice), rank: -1 }]
    })
    ;({ offers: this.offers, droneIsUe: this.droneIsUe } = findOffers(table, this.headers, chosen, choices, setting))
  }

  /** All the columns that could have a role, the surest first. */
  offersOf(role: Role): Offer[] {
    return this.offers.filter((offer) => offer.role === role)
  }

  /** The surest of those that have values in the first rows, or else of all. */
  private best(role: Role): Offer[] {
    const all = this.offersOf(role)
    // A tool may write "Available with a subscription" where a height would be.
    const isUsable = ({ column }: Offer): boolean =>
      this.hasValues(column) &&
      (ROLES[role].quantity === null || this.table.sample.some(({ cells }) => /^\D{0,16}\d/.test(cells[column] ?? '')))
    const filled = all.length > 1 ? all.filter(isUsable) : all
    const offers = filled.length > 0 ? filled : all
    return offers.filter(({ rank }) => rank === offers[0].rank)
  }

  /** Lower is surer: −1 for the user's own choice, Infinity if no column fits. */
  rankOf(role: Role): number {
    return this.best(role)[0]?.rank ?? Infinity
  }

  /** The columns that fit a role equally well. */
  candidates(role: Role): number[] {
    return this.best(role).map(({ column }) => column)
  }

  hasValues(column: number): boolean {
    const filled = this.filled.get(column) ?? this.table.sample.some(({ cells }) => !isUnset(cells[column] ?? ''))
    this.filled.set(column, filled)
    return filled
  }

  /** A column as a message names it. */
  quoted(column: number): string {
    return `${quotedList([nameOfColumn(this.table, column)])} in ${this.table.name}`
  }

  /** Tells a preview what a column turned out to be, where that took more than its header. */
  note(column: number, role: Role | null, unit: string | null = null): void {
    this.table.readAs?.set(column, { role, unit })
  }

  /** The one column of a role, or −1. Asks if several fit. */
  one(role: Role): number {
    const columns = this.candidates(role)
    if (columns.length <= 1) return columns[0] ?? -1
    throw this.whichOf(
      ROLES[role].label.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase()),
      columns.map((column) => ({ role, column })),
    )
  }

  /** The answer that gives columns these roles. Null says that no column has the role. */
  asRoles(label: string, roles: Partial<Record<Role, number | null>>): Answer {
    const { kind } = this.setting
    const names = Object.entries(roles).map(([role, column]) => [
      role,
      column === null ? null : nameOfColumn(this.table, column),
    ])
    return {
      label,
      flag: names.map(([role, name]) => `${CHOICE_FLAGS[kind]} ${shellWord(`${role}=${name ?? ''}`)}`).join(' '),
      patch: { [CHOICE_KEYS[kind]]: Object.fromEntries(names) },
    }
  }

  whichOf(what: string, picks: { role: Role; column: number }[]): ImportQuestion {
    const answers = picks.slice(0, 6).map(({ role, column }) => {
      const name = nameOfColumn(this.table, column)
      const label = role === 'rsrp_beams' ? `"${name}" and the columns numbered like it` : `"${name}"`
      return this.asRoles(label, { [role]: column })
    })
    return new ImportQuestion(`Several columns of ${this.table.name} could be the ${what}.`, answers)
  }

  /** The refusal for a role that no column has. */
  lacks(what: string, role: Role, otherRemedy = ''): InputError {
    const remedy = `Name it with ${CHOICE_FLAGS[this.setting.kind]} ${role}=HEADER${otherRemedy}.`
    return new InputError(
      `${this.table.name} has no column for ${what}. ${remedy} Its columns are ${quotedList(this.table.headers, 12)}.`,
    )
  }
}
