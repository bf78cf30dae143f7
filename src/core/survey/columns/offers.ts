import type { ColumnChoices } from '../options'
import type { TableHead } from './detect'
import { type End, type Header, says, wordSet } from './header'
import { otherRoleOf } from './headers'
import { datumOf, type EndField, endFieldOf, heightWordOf, isTilt, mayHoldBoth, prefixesOf } from './place-names'
import { parsePair } from './position-pair'
import { networkKindOf } from './radio-names'
import { type Role, ROLES } from './roles'

/** A column that could have a role. A lower rank is surer, and −1 is the user's own choice. */
export interface Offer {
  role: Role
  column: number
  rank: number
}

/** What is known of a table before its headers are read. */
export interface Setting {
  kind: 'survey' | 'sites' | 'flight-log'
  /** The end that a header such as "Latitude" means, unless other headers name that end outright. */
  plainEnd: End
  /** Another file, or an option, gives a transmitter that stays put. */
  fixedTx: boolean
  /** A flight log gives the UE. */
  ueFlies: boolean
}

/** Added to the rank of a header that names no end, so that "UE lat" wins over "Latitude". */
const PLAIN = 10
const isPosition = (field?: EndField): boolean => /^(lat|lon|lat_lon|x|y)$/.test(field ?? '')

interface Named {
  column: number
  header: Header
  field: EndField
  rank: number
}

function namedFields(table: TableHead, headers: Header[], free: number[]): Named[] {
  const prefixes = prefixesOf(headers)
  return free.flatMap((column) => {
    const header = headers[column]
    const cells = mayHoldBoth(header) ? table.sample.map((row) => row.cells[column] ?? '').filter(Boolean) : []
    const holdsBoth = 2 * cells.filter((cell) => parsePair(cell)).length > cells.length
    const match = holdsBoth ? { field: 'lat_lon' as const, rank: 1 } : endFieldOf(header, prefixes)
    // A cell's id names the transmitter only through a site list, which looks for it itself.
    const isNoId = match?.field === 'id' && (header.words === '' || networkKindOf(header))
    return match && !isNoId ? [{ column, header, ...match }] : []
  })
}

/** A drone is the UE where the user says so, or where the transmitter is something else and no other UE is named. */
function isDroneTheUe(
  named: Named[],
  chosen: Offer[],
  headers: Header[],
  { kind, plainEnd, fixedTx }: Setting,
): boolean {
  if (kind !== 'survey') return plainEnd === 'rx'
  const [pick] = chosen.filter(({ role, column }) => headers[column].ofDrone && isPosition(role.slice(3) as EndField))
  if (pick) return pick.role.startsWith('rx')
  const positions = named.filter(({ field }) => isPosition(field)).map(({ header }) => header)
  const hasMast = fixedTx || positions.some(({ end, ofDrone }) => end === 'tx' && !ofDrone)
  const hasOtherUe = positions.some(({ end }) => end === 'rx' || (!end && positions.some(({ ofDrone }) => ofDrone)))
  return hasMast && !hasOtherUe && named.some(({ header }) => header.ofDrone)
}

/** The roles that the columns of each end could have. */
function endOffers(named: Named[], chosen: Offer[], droneIsUe: boolean, setting: Setting): Offer[] {
  const { kind, plainEnd, fixedTx, ueFlies } = setting
  const offers: Offer[] = []
  const offer = (end: End, { column, field, rank }: Named, penalty: number): void => {
    if (`${end}_${field}` in ROLES) offers.push({ role: `${end}_${field}` as Role, column, rank: rank + penalty })
  }
  const droneEnd = droneIsUe ? 'rx' : 'tx'
  for (const each of named) {
    const { end, ofDrone } = each.header
    if (end) offer(ofDrone ? droneEnd : end, each, 0)
    // A flight log in the template's form serves for either end.
    if (kind === 'flight-log' && end && !ofDrone && end !== plainEnd) offer(plainEnd, each, 2 * PLAIN)
  }
  const outright = new Set<string>([...chosen, ...offers].map(({ role }) => role))
  const has = (end: End, ...fields: string[]): number =>
    fields.filter((field) => outright.has(`${end}_${field}`)).length
  const plain = named.filter(({ header }) => !header.end)
  const ueIsNamed = has('rx', 'lat', 'lon', 'x', 'y') >= 2 || has('rx', 'lat_lon') > 0
  const txIsPlain = ueIsNamed && plain.some(({ field }) => isPosition(field))
  const isUesAttitude = droneIsUe || ueFlies
  const describesTx = has('tx', 'lat', 'x', 'yaw_deg') > 0 || plain.some(({ header }) => header.words === 'yaw')
  const hasDrone = named.some(({ header }) => header.ofDrone)
  for (const each of plain) {
    const { field, header } = each
    const isHeight = field === 'z' || field === 'ground'
    if (field === 'zone') for (const end of ['tx', 'rx'] as const) offer(end, each, PLAIN)
    else if (kind !== 'survey') offer(plainEnd, each, isHeight ? 0 : PLAIN)
    // In a survey, a bare "ID" numbers rows and a bare "Heading" is the way the UE was going.
    else if (field === 'id' || field === 'yaw_deg') {
      if (header.subject === 'yaw' && !isUesAttitude) offer('tx', each, PLAIN)
    } else if (isTilt(field)) {
      // In a log that says nothing else of the transmitter, a bare "Pitch" is the phone's own.
      if (describesTx && !isUesAttitude) offer('tx', each, PLAIN)
    } else if (isHeight && hasDrone && (droneIsUe || datumOf(header) === 'take-off')) offer(droneEnd, each, 0)
    else if (!ueIsNamed) offer('rx', each, PLAIN)
    // The UE is named outright, so plain positions are the transmitter's. A plain height goes to the end that lacks one.
    else if (!isHeight || txIsPlain) offer('tx', each, PLAIN)
    else if (fixedTx || has('tx', 'z')) offer('rx', each, PLAIN)
  }
  // A site's elevation is the ground's, and the last thing to take for its antenna's height.
  for (const each of kind === 'sites' ? named : []) {
    const own = offers.find(({ column, role }) => column === each.column && role === 'tx_z')
    if (!own || heightWordOf(each.header) !== 'elevation' || datumOf(each.header) === 'ground') continue
    own.rank += 3
    offer('tx', { ...each, field: 'ground' }, 0)
  }
  return offers
}

const HEMISPHERES = {
  ns: { of: 'lat', value: /^(n|s|north|south)$/i, words: wordSet('ns n north lat latitude') },
  ew: { of: 'lon', value: /^(e|w|east|west)$/i, words: wordSet('ew e east lon lng long longitude') },
} as const
type Hemisphere = keyof typeof HEMISPHERES

/** The columns that hold nothing but N and S, or E and W. */
function letterColumns({ sample }: TableHead, free: number[]): { column: number; field: Hemisphere }[] {
  return free.flatMap((column) =>
    (['ns', 'ew'] as const).flatMap((field) => {
      let [letters, others] = [0, 0]
      for (const { cells } of sample) {
        if (HEMISPHERES[field].value.test(cells[column] ?? '')) letters++
        else if (cells[column] && ++others > 3 + letters / 10) return []
      }
      return letters > others ? [{ column, field }] : []
    }),
  )
}

/** Every role that each column could have, by its header and its first values. */
export function findOffers(
  table: TableHead,
  headers: Header[],
  chosen: Offer[],
  choices: ColumnChoices,
  setting: Setting,
): { offers: Offer[]; droneIsUe: boolean } {
  const unchosen = [...headers.keys()].filter((column) => !chosen.some((offer) => offer.column === column))
  const letters = letterColumns(table, unchosen)
  const offers = [...chosen]
  const free = unchosen.filter((column) => {
    if (letters.some((each) => each.column === column) && otherRoleOf(headers[column])?.role !== 'los') return false
    const other = otherRoleOf(headers[column])
    if (other) offers.push({ ...other, column })
    return !other
  })
  const named = namedFields(table, headers, free)
  const droneIsUe = isDroneTheUe(named, chosen, headers, setting)
  offers.push(...endOffers(named, chosen, droneIsUe, setting))
  // Letters belong to a coordinate if their header says so, or if both coordinates are followed by theirs.
  const before = (column: number, field: Hemisphere): Offer[] =>
    offers.filter(({ role, column: at }) => role.endsWith(`x_${HEMISPHERES[field].of}`) && at === column - 1)
  const inPairs = new Set(letters.filter(({ column, field }) => before(column, field).length).map(({ field }) => field))
  for (const { column, field } of letters) {
    const header = headers[column]
    const isNamed = says(header, HEMISPHERES[field].words) || /hemi/.test(header.words)
    const [beside] = before(column, field)
    if (!isNamed && !(beside && inPairs.size === 2)) continue
    const end = beside?.role.slice(0, 2) ?? (header.ofDrone && droneIsUe ? 'rx' : (header.end ?? setting.plainEnd))
    offers.push({ role: `${end}_${field}` as Role, column, rank: beside?.rank ?? PLAIN })
  }
  const isOpen = ({ role, rank }: Offer): boolean => rank === -1 || choices[role] === undefined
  return { offers: offers.filter(isOpen).sort((a, b) => a.rank - b.rank || a.column - b.column), droneIsUe }
}
