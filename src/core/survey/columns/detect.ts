import { InputError } from '../../common/errors'
import type { ColumnChoices, ImportOptions } from '../options'
import { ImportQuestion, quotedList, shellWord } from '../question'
import type { Layout } from '../table/layout'
import {
  type End,
  endFieldOf,
  type Header,
  isTilt,
  networkKindOf,
  otherRoleOf,
  parseHeader,
  sameHeader,
} from './headers'
import { ROLE_NAMES, type Role, ROLES } from './roles'

/** What detection needs of a table. */
export type TableHead = Pick<Layout, 'headers' | 'sample' | 'decimal'> & { name: string }

/** Where the user's choice of columns for a kind of file is kept, and the flag that sets it. */
const CHOICE_FLAGS = { columns: '--column', siteColumns: '--site-column', flightColumns: '--flight-column' } as const
export type ChoiceKey = keyof typeof CHOICE_FLAGS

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
  if (column >= 0) return column
  throw new InputError(`${table.name} has no column "${typed}". Its columns are ${quotedList(table.headers, 30)}.`)
}

/** A name for a column that `findColumn` takes back. */
export const nameOfColumn = ({ headers }: Pick<TableHead, 'headers'>, column: number): string =>
  headers[column] !== '' && headers.indexOf(headers[column]) === column ? headers[column] : `#${column + 1}`

/** Added to the rank of a header that names no end, so that "UE lat" wins over "Latitude". */
const PLAIN = 10
const POSITION_FIELDS = ['lat', 'lon', 'x', 'y']

/** The columns that could have each role, by their headers and the user's choices. */
export class Columns {
  readonly headers: Header[]
  private readonly choices: ColumnChoices
  private readonly found = new Map<Role, { rank: number; columns: number[] }>()

  /** `plainEnd` is the end that a header such as "Latitude" means, unless other headers name that end outright. */
  constructor(
    readonly table: TableHead,
    options: ImportOptions,
    private readonly key: ChoiceKey,
    plainEnd: End,
  ) {
    this.headers = table.headers.map(parseHeader)
    this.choices = options[key]
    const taken = new Set<number>()
    for (const role of ROLE_NAMES) {
      const choice = this.choices[role]
      if (typeof choice !== 'string' || role === 'rsrp_beams') continue
      const column = requireColumn(table, choice)
      this.found.set(role, { rank: -1, columns: [column] })
      taken.add(column)
    }
    const free = [...this.headers.entries()].filter(([column]) => !taken.has(column))
    for (const [column, header] of free) {
      const other = otherRoleOf(header)
      if (other) this.offer(other.role, column, other.rank)
      else if (header.end) this.offerToEnd(header.end, column, 0)
    }
    const alone = key !== 'columns'
    const describesTx =
      (['tx_lat', 'tx_x', 'tx_yaw_deg'] as const).some((role) => this.found.has(role)) ||
      free.some(([, { words }]) => words === 'yaw')
    const named = POSITION_FIELDS.filter((field) => this.found.has(`${plainEnd}_${field}` as Role)).length >= 2
    for (const [column, header] of free) {
      if (header.end || header.words === '' || otherRoleOf(header)) continue
      const field = endFieldOf(header)?.field
      // In a survey, a bare "ID" numbers rows and a bare "Heading" is the way the UE was going.
      if (field === 'id' || field === 'yaw_deg') {
        if (alone || header.subject === 'yaw') this.offerToEnd('tx', column, PLAIN)
      } else if (isTilt(field)) {
        // In a log that says nothing else of the transmitter, a bare "Pitch" is the phone's own.
        if (alone || describesTx) this.offerToEnd('tx', column, PLAIN)
      } else if (field === 'zone') {
        for (const end of ['tx', 'rx'] as const) this.offerToEnd(end, column, PLAIN)
      } else if (!named || alone) this.offerToEnd(plainEnd, column, PLAIN)
      else this.offerLeftOver(plainEnd, column)
    }
  }

  /** One end is named outright, so plain positions are the other end's. A plain height goes to the end that lacks one. */
  private offerLeftOver(namedEnd: End, column: number): void {
    const otherEnd = namedEnd === 'rx' ? 'tx' : 'rx'
    const isHeight = endFieldOf(this.headers[column])?.field === 'z'
    const otherIsPlain = this.headers.some(
      (header) => !header.end && POSITION_FIELDS.includes(endFieldOf(header)?.field ?? ''),
    )
    if (!isHeight || otherIsPlain) this.offerToEnd(otherEnd, column, PLAIN)
    else if (this.rankOf(`${otherEnd}_z`) < PLAIN) this.offerToEnd(namedEnd, column, PLAIN)
  }

  private offerToEnd(end: End, column: number, penalty: number): void {
    const header = this.headers[column]
    const match = endFieldOf(header)
    // A cell's id names the transmitter only through a site list, which looks for it itself.
    if (!match || (match.field === 'id' && networkKindOf(header))) return
    const role = `${end}_${match.field}` as Role
    if (role in ROLES) this.offer(role, column, match.rank + penalty)
  }

  private offer(role: Role, column: number, rank: number): void {
    if (this.choices[role] === null) return
    const best = this.found.get(role)
    if (!best || rank < best.rank) this.found.set(role, { rank, columns: [column] })
    else if (rank === best.rank) best.columns.push(column)
  }

  /** Lower is surer: −1 for the user's own choice, Infinity if no column fits. */
  rankOf(role: Role): number {
    return this.found.get(role)?.rank ?? Infinity
  }

  /** Whether a height's column was found by a name such as "Altitude", which names neither the end nor the ground. */
  isPlainAltitude(role: 'tx_z' | 'rx_z'): boolean {
    return this.rankOf(role) > PLAIN
  }

  /** The columns that fit a role equally well. Those with values in the first rows come before empty ones. */
  candidates(role: Role): number[] {
    const columns = this.found.get(role)?.columns ?? []
    const filled = columns.filter((column) => this.hasValues(column))
    return filled.length > 0 ? filled : columns
  }

  hasValues(column: number): boolean {
    return this.table.sample.some(({ cells }) => cells[column])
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

  whichOf(what: string, picks: { role: Role; column: number }[]): ImportQuestion {
    const answers = picks.slice(0, 6).map(({ role, column }) => {
      const name = nameOfColumn(this.table, column)
      const label = role === 'rsrp_beams' ? `"${name}" and the columns numbered like it` : `"${name}"`
      return {
        label,
        flag: `${CHOICE_FLAGS[this.key]} ${shellWord(`${role}=${name}`)}`,
        patch: { [this.key]: { [role]: name } },
      }
    })
    return new ImportQuestion(`Several columns of ${this.table.name} could be the ${what}.`, answers)
  }

  /** The refusal for a role that no column has. */
  lacks(what: string, role: Role, otherRemedy = ''): InputError {
    const remedy = `Name it with ${CHOICE_FLAGS[this.key]} ${role}=HEADER${otherRemedy}.`
    return new InputError(
      `${this.table.name} has no column for ${what}. ${remedy} Its columns are ${quotedList(this.table.headers, 12)}.`,
    )
  }
}
