import { isUnitSpelling, type Role, UNITS, unitSpelled } from './roles'

export type End = 'tx' | 'rx'

/** A header taken apart: "UAV alt (ft)" has the end `tx`, the words "alt" and the unit "ft". */
export interface Header {
  /** Lower case, joined by spaces. */
  words: string
  end: End | null
  /** The words without those that name the end, run together. */
  subject: string
  unit: string | null
  /** Its height is measured from the sea or the ellipsoid. */
  absolute: boolean
  /** It is about the GNSS fix, so its "level" or "signal" is not the radio's. */
  ofFix: boolean
}

const wordSet = (words: string): Set<string> => new Set(words.split(' '))
const END_WORDS: Record<End, Set<string>> = {
  tx: wordSet('tx transmitter uav uas drone relay aircraft osd site bs gnb enb mast tower cell sector antenna ant'),
  rx: wordSet('rx receiver ue user mobile phone handset terminal device scanner'),
}
const ABSOLUTE_WORDS = wordSet('asl amsl msl hae sea sealevel ellipsoid ellipsoidal')
/** Words that say nothing of a column's role. */
const FILLER_WORDS = wordSet(
  'gps gnss pos position coord coordinate custom agl above ground takeoff take off relative rel of the in serving measured decimal',
)
/** Words that make an angle something other than the airframe's, even in brackets. */
const OTHER_ANGLE_WORDS = wordSet('gimbal camera desired setpoint target commanded stick rate')
const HEIGHT_WORD = /\b(z|h|alt|altitude|height|elevation)\b/

function splitWords(text: string): string[] {
  return text
    .replace(/wgs[\s-]?84/gi, ' ')
    .replace(/d(Bm|Bi|BW|B)\b/g, (unit) => ` ${unit.toLowerCase()}`)
    .replace(/(?<![A-Za-z])([mµμunp]W|[ge]NB)\b/g, (word) => word.toLowerCase())
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/([A-Z]{2,})([A-Z][a-z])/g, '$1 $2')
    .replace(/([A-Za-z])(\d)/g, '$1 $2')
    .toLowerCase()
    .replace(/\b(tx|rx|ue|uav)(?=(x|y|z|lat|lon|alt|id)\b)/g, '$1 ')
    .split(/[^\p{L}\p{N}°]+/u)
    .filter((word) => word !== '')
}

export function parseHeader(text: string): Header {
  let unit: string | null = null
  let absolute = false
  const isAngle = /yaw|pitch|roll/i.test(text)
  const outside = text.slice(0, 200).replace(/[[(]([^\])]*)[\])]/g, (_, inside: string) => {
    const words = inside.toLowerCase().split(/[\s,]+/)
    absolute ||= words.some((word) => ABSOLUTE_WORDS.has(word))
    unit ??= words.find(isUnitSpelling) ?? (/^\d+$/.test(inside) ? null : words[0] || null)
    if (words.some((word) => END_WORDS.tx.has(word) || END_WORDS.rx.has(word))) return ` ${inside} `
    if (isAngle && words.some((word) => OTHER_ANGLE_WORDS.has(word))) return ` ${inside} `
    // "rsrp[3]" numbers a beam, while DJI's "yaw [360]" names a range.
    return /^\d+$/.test(inside) && !isAngle ? ` ${inside} ` : ' '
  })
  const words = splitWords(outside.normalize('NFKD').replace(/\p{M}/gu, '').replaceAll('_', ' '))
  absolute ||= words.some((word) => ABSOLUTE_WORDS.has(word))
  const isFiller = (word: string): boolean =>
    FILLER_WORDS.has(word) || ABSOLUTE_WORDS.has(word) || (word === 'level' && HEIGHT_WORD.test(words.join(' ')))
  const meant = words.filter((word) => !isFiller(word))
  const last = meant.at(-1) ?? ''
  // "SSB index" is a beam's number, and only a power can be in the unit "index".
  const endsInUnit = /^(index|idx)$/.test(last) ? meant.includes('rsrp') : isUnitSpelling(last) && !/^\d/.test(last)
  if (meant.length > 1 && endsInUnit) unit = meant.pop() ?? unit
  const ends = (['tx', 'rx'] as const).filter((end) => meant.some((word) => END_WORDS[end].has(word)))
  // "UE antenna height" is the UE's.
  const end = ends.at(-1) ?? null
  const subject = meant.filter((word) => !END_WORDS.tx.has(word) && !END_WORDS.rx.has(word)).join('')
  return {
    words: meant.join(' '),
    end,
    subject,
    unit,
    absolute,
    ofFix: words.includes('gps') || words.includes('gnss'),
  }
}

/** What a column of one end can hold; `tx_` or `rx_` makes it a role. */
export type EndField = 'lat' | 'lon' | 'x' | 'y' | 'z' | 'zone' | 'yaw_deg' | 'pitch_deg' | 'roll_deg' | 'id'

/** As autopilots name an angle of the airframe: "ATT.Pitch", "attitude_roll". */
const ofAirframe = (angle: string): RegExp => new RegExp(`^(att|attitude|body|airframe|vehicle)${angle}(angle)?$`)

/** Names for each field, from the surest to the least sure. Of two columns, the one with the surer name wins. */
const END_FIELDS: Record<EndField, RegExp[]> = {
  lat: [/^(lat|latitude|latitud|latitudine|breite|breitengrad)$/],
  lon: [/^(lon|lng|long|longitude|longitud|longitudine|langengrad|laenge)$/],
  x: [/^(utm)?(x|east|easting)(utm)?$/, /^(utm)?e$/],
  y: [/^(utm)?(y|north|northing)(utm)?$/, /^(utm)?n$/],
  z: [/^(z|h|height|hgt|hohe|hauteur|altura)$/, /^(alt|altitude|altitud)$/, /^(ele|elev|elevation|up)$/],
  zone: [/^(utm)?zone$/],
  yaw_deg: [/^yaw$/, /^(compass)?heading$/, /^(azimuth|azi|az|bearing|direction|orientation)$/, ofAirframe('yaw')],
  pitch_deg: [/^pitch(angle)?$/, ofAirframe('pitch')],
  roll_deg: [/^roll(angle)?$/, ofAirframe('roll')],
  id: [/^id$/, /^(name|no|number|)$/],
}

const RSRP = '(5g|nr|lte|4g)?(l1)?(ssb?|csi)?(beam|best)?rsrp'
const OTHER_ROLES: [Role, RegExp[]][] = [
  [
    'rsrp_dbm',
    [
      new RegExp(`^(best|ue|rx|cell)?${RSRP}(level|value|power)?$`),
      /^(level|rxlev(el)?|(rx|received)(power|pwr|signal(strength|level)?)|prx|rss|rscp|signal(strength|level|power)|pegel|dbm)$/,
      /^(rssi|power|pwr|signal)$/,
    ],
  ],
  ['gain_db', [/^(path|channel)?gain$/]],
  ['path_loss_db', [/^(pathloss|pl|propagationloss)$/, /^$/, /^(loss|attenuation)$/]],
  [
    'beam',
    [/^(5g|nr)?(tx)?(beam|ssb|ssbbeam)(index|idx|id|no|nr|number)?$|^ssbri$/, /^best(beam|ssb)(index|idx|id)?$/],
  ],
  [
    'time',
    [
      /^(utc|local)?(timestamp|datetime|dateandtime|updatetime)(utc|local)?$/,
      /^(utc|local|unix|epoch)?(time|zeit|heure|hora)(utc|local|unix)?$|^(utc|epoch|unix|ts|t)$/,
    ],
  ],
  ['date', [/^(utc|local)?(date|datum|fecha)(utc|local)?$/]],
  ['los', [/^(is)?los(truth|flag)?$|^lineofsight$/]],
]

export const isTilt = (field?: EndField): boolean => field === 'pitch_deg' || field === 'roll_deg'

/** A rank is 0 for the surest names. */
export function endFieldOf(header: Header): { field: EndField; rank: number } | null {
  for (const field of Object.keys(END_FIELDS) as EndField[]) {
    const patterns = END_FIELDS[field]
    const rank = patterns.findIndex((pattern) => pattern.test(header.subject))
    if (rank < 0) continue
    // "Pitch (%)" is a stick, and "Roll (deg/s)" a rate.
    if (isTilt(field) && header.unit !== null && !unitSpelled(UNITS.angle, header.unit)) return null
    return { field, rank: rank + (header.absolute ? 3 : 0) }
  }
  return null
}

export function otherRoleOf(header: Header): { role: Role; rank: number } | null {
  const name = header.words.replace(/^osd /, '').replaceAll(' ', '')
  for (const [role, patterns] of OTHER_ROLES) {
    const rank = name === '' ? -1 : patterns.findIndex((pattern) => pattern.test(name))
    if (rank >= 0) return header.ofFix && role === 'rsrp_dbm' ? null : { role, rank }
  }
  return null
}

const CELL =
  /^(nr|lte)?(cell(id|name|identity)?|ci|cid|eci|nci|e?cgi|pci|physicalcellid|psc|node|(enb|gnb|enodeb|gnodeb)(id)?|sector(id)?)$/
const CARRIER = /^((network)?(tech|technology)|network(type|mode)|rat|band|(nr|e|u)?arfcn|operator(name)?|plmn)$/

/** Whether a column tells cells apart, or technologies, carriers and operators. */
export function networkKindOf({ words }: Header): 'cell' | 'carrier' | null {
  const name = words.replaceAll(' ', '')
  return CELL.test(name) ? 'cell' : CARRIER.test(name) ? 'carrier' : null
}

/** A header such as "rsrp_12" or "SSB 12 RSRP", as its words around "#" and its number. */
export function numberedOf({ words }: Header): { pattern: string; number: number } | null {
  const parts = /^(.*?)\b(\d{1,4})\b(\D*)$/.exec(words)
  return parts && { pattern: `${parts[1]}#${parts[3]}`.replaceAll(' ', ''), number: Number(parts[2]) }
}

const BEAM_WORD = '(beam|ssb|b)(index|idx|id)?'
const POWER_WORD = `(${RSRP}|power|pwr|level|rss|p)(dbm)?`
export const NUMBERED_POWER = new RegExp(
  `^(${POWER_WORD}(${BEAM_WORD})?#|${BEAM_WORD}(#${POWER_WORD}|${POWER_WORD}#))$`,
)
export const NUMBERED_BEAM = /^(beam|ssb|b)(index|idx|id)?#(index|idx|id)?$/
export const NUMBERED_CELL = /^(pci|(physical)?cell(id|identity))#$/

/** Whether a header means something in any file that Beamscape reads. It tells a header row from a title. */
export function isKnownHeader(text: string): boolean {
  const header = parseHeader(text)
  if (header.words === '') return false
  const pattern = numberedOf(header)?.pattern ?? ''
  const known = endFieldOf(header) ?? otherRoleOf(header) ?? networkKindOf(header)
  return known !== null || NUMBERED_POWER.test(pattern) || NUMBERED_BEAM.test(pattern) || /width|bw$/.test(header.words)
}

const folded = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_]+/g, '')

/** Whether a typed name means a header: in any case and spacing, with or without the header's unit. */
export const sameHeader = (header: string, typed: string): boolean =>
  folded(header) === folded(typed) || folded(header.replace(/[[(][^\])]*[\])]\s*$/, '')) === folded(typed)
