import { isUnitSpelling } from './roles'

export type End = 'tx' | 'rx'

/** A header taken apart: "UAV alt (ft)" has the end `tx`, the words "alt" and the unit "ft". */
export interface Header {
  /** Those that can name a role: in lower case, joined by spaces. */
  words: string
  /** All of its words, with those in brackets. */
  phrase: string[]
  end: End | null
  /** It names the drone, which is the transmitter in most surveys and the UE in some. */
  ofDrone: boolean
  /** The words without those that name the end, run together. */
  subject: string
  unit: string | null
}

export const wordSet = (words: string): Set<string> => new Set(words.split(/\s+/))

const DRONE_WORDS = wordSet('uav uas drone aircraft osd copter')
const END_WORDS: Record<End, Set<string>> = {
  tx: wordSet(`tx transmitter relay site bs gnb enb mast tower cell sector antenna ant ${[...DRONE_WORDS].join(' ')}`),
  rx: wordSet('rx receiver ue user mobile phone handset terminal device scanner modem'),
}
export const isEndWord = (word: string): boolean => END_WORDS.tx.has(word) || END_WORDS.rx.has(word)

/** Words that say nothing of a column's role. */
const FILLER_WORDS = wordSet(`gps gnss pos position coord coordinate custom of the in serving measured decimal
  agl above ground takeoff take off relative rel asl amsl msl hae sea sealevel ellipsoid ellipsoidal`)
export const isFillerWord = (word: string): boolean => FILLER_WORDS.has(word)

/** Words that make an angle something other than the airframe's, even in brackets. */
const OTHER_ANGLE_WORDS = wordSet('gimbal camera desired setpoint target commanded stick rate')
const HEIGHT_WORD = /\b(z|h|alt|altitude|height|elevation)\b/
/** Found even where a header runs its words together, as "LTERSSI" and "gpslatitude" do. */
const TELLING_WORD = /(rsrp|rsrq|rssi|rscp|arfcn|latitude|longitude|altitude|height|timestamp|neighbou?rs?|serving)/g

function splitWords(text: string): string[] {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replaceAll('_', ' ')
    .replace(/\ba\. ?(m\. ?)?([sg])\. ?l\b/gi, 'a$2l')
    .replace(/\b(?:rc|h)(a?msl|agl)\b/gi, 'height $1')
    .replace(/\b(antennen|mast|flug)(?=hohe)/gi, (word) =>
      /^a/i.test(word) ? 'antenna ' : /^m/i.test(word) ? 'mast ' : 'flight ',
    )
    .replace(/(?<=(alt|altitude|height)\W*)wgs[\s-]?84/gi, ' hae ')
    .replace(/wgs[\s-]?84/gi, ' ')
    .replace(/(?:deg(?:rees?)?\s*)?(?:[*x×]\s*)?(?:1e|10\^|(?<![a-z])e|(?<=deg)e)-?([67])\b/gi, ' e§$1')
    .replace(/d(Bm|Bi|BW|B)\b/g, (unit) => ` ${unit.toLowerCase()}`)
    .replace(/(?<![A-Za-z])([mµμunp]W|[ge]N(ode)?B)(?![a-z])/g, (word) => `${word.toLowerCase()} `)
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/([A-Z]{2,})([A-Z][a-z])/g, '$1 $2')
    .replace(/([A-Za-z])(\d)/g, '$1 $2')
    .replace(/(?<=\b[2-5]G)(?=[A-Z])|(?<=\d)(?=[A-Z][a-z])/g, ' ')
    .toLowerCase()
    .replace(TELLING_WORD, ' $1 ')
    .replace(/\b(tx|rx|ue|uav|gps|rel)(?=(x|y|z|lat|lon|alt|id|time)\b)/g, '$1 ')
    .replace(/\b(p|s|sp|ps|n) cell\b/g, '$1cell')
    .replaceAll('§', '')
    .split(/[^\p{L}\p{N}°]+/u)
    .filter((word) => word !== '')
}

export function parseHeader(written: string): Header {
  // Only a capital marks the start of "E7" in "latitudeE7", and splitWords ignores case there.
  const text = written.slice(0, 200).replace(/(?<=[a-z])E([67])\b/, ' e$1')
  let unit: string | null = null
  const isAngle = /yaw|pitch|roll|heading/i.test(text)
  const outside = text.replace(/[[(]([^\])]*)[\])]/g, (_, inside: string) => {
    const words = inside.toLowerCase().split(/[\s,]+/)
    const scale = splitWords(inside).find((word) => /^e[67]$/.test(word))
    const spelled = scale ?? words.find(isUnitSpelling)
    if (spelled && !isUnitSpelling(unit ?? '')) unit = spelled
    unit ??= /^\d+$/.test(inside) ? null : words[0] || null
    if (words.some(isEndWord)) return ` ${inside} `
    if (isAngle && words.some((word) => OTHER_ANGLE_WORDS.has(word))) return ` ${inside} `
    // "rsrp[3]" numbers a beam, while DJI's "yaw [360]" names a range.
    return /^\d+$/.test(inside) && !isAngle ? ` ${inside} ` : ' '
  })
  const words = splitWords(outside)
  const meant = words.filter((word) => !isFillerWord(word) && !(word === 'level' && HEIGHT_WORD.test(words.join(' '))))
  const last = meant.at(-1) ?? ''
  // "SSB index" is a beam's number, and only a power can be in the unit "index".
  const endsInUnit = /^(index|idx)$/.test(last) ? meant.includes('rsrp') : isUnitSpelling(last) && !/^\d/.test(last)
  if (meant.length > 1 && endsInUnit) unit = meant.pop() ?? unit
  if (/\brsrp (\w+ )?(?<!(ssb|beam) )(index|idx) /.test(meant.join(' ')) && !/\d$/.test(last)) unit = 'index'
  // "UE antenna height" is the UE's.
  const end = (['rx', 'tx'] as const).find((each) => meant.some((word) => END_WORDS[each].has(word))) ?? null
  return {
    words: meant.join(' '),
    phrase: splitWords(text),
    end,
    ofDrone: end === 'tx' && meant.some((word) => DRONE_WORDS.has(word)) && !meant.includes('tx'),
    subject: meant.filter((word) => !isEndWord(word)).join(''),
    unit,
  }
}

/** Whether any word of a header is one of these. */
export const says = ({ phrase }: Header, words: Set<string>): boolean => phrase.some((word) => words.has(word))

/** A header such as "rsrp_12" or "SSB 12 RSRP", as its words around "#" and its number. */
export function numberedOf({ words }: Header): { pattern: string; number: number } | null {
  const parts = /^(.*?)\b(\d{1,4})\b(\D*)$/.exec(words)
  return parts && { pattern: `${parts[1]}#${parts[3]}`.replaceAll(' ', ''), number: Number(parts[2]) }
}

const folded = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_]+/g, '')

/** Whether a typed name means a header: in any case and spacing, with or without the header's unit. */
export const sameHeader = (header: string, typed: string): boolean =>
  folded(header) === folded(typed) || folded(header.replace(/[[(][^\])]*[\])]\s*$/, '')) === folded(typed)
