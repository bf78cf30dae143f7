import { type Header, isEndWord, isFillerWord, says, wordSet } from './header'
import { isUnitSpelling, type PowerRole } from './roles'

const LTE_WORDS = wordSet('lte 4g eutra eutran earfcn nbiot catm')
const NR_WORDS = wordSet('nr 5g nr5g nrarfcn narfcn ss ssb nrss')

/** The technology that a header names, if it names just one. */
export function technologyOf(header: Header): 'lte' | 'nr' | null {
  // A hyphen or a change of case splits these names.
  const joined = header.phrase
    .join(' ')
    .replace(/ arfcn|\be utran?\b|\bnb io ?t\b|\bcat m\b/g, (name) => name.replaceAll(' ', ''))
  const spelled = { ...header, phrase: joined.split(' ') }
  const [lte, nr] = [LTE_WORDS, NR_WORDS].map((words) => says(header, words) || says(spelled, words))
  return lte === nr ? null : lte ? 'lte' : 'nr'
}

const NEIGHBOUR_WORDS = wordSet(`neighbor neighbour neighbors neighbours neigh nbr nbrs nb nc ncell ncells nrx nei ngh
  detected monitored listed adjacent intra inter candidate interferer`)
/** A further carrier or antenna port, or a statistic: a true power, but seldom the one that is meant. */
const SECOND_WORDS = wordSet('scell scc secondary second diversity div drx min max minimum maximum peak')

/** "NB-IoT" is a technology, and "N1" to "N8" are how drive-test tools number neighbours. */
export const isNeighbour = (header: Header): boolean =>
  (says(header, NEIGHBOUR_WORDS) && !/\bnb io ?t\b/.test(header.phrase.join(' '))) ||
  /(^| )n [1-8]( |$)/.test(header.phrase.join(' '))

/** The number in a header that counts cells, ports or beams. That of layer 1, of 5G or of a band does not. */
const countIn = ({ phrase }: Header): string | undefined =>
  phrase.find((word, i) => /^\d+$/.test(word) && !/^(l|n|band)$/.test(phrase[i - 1] ?? ''))

/** Which of a row's cells a column is about. A power and an id with the same standing go together. */
export const standingOf = (header: Header): string =>
  `${isNeighbour(header) ? 'neighbour' : /\b(scell|scc|secondary|second)\b/.test(header.words) || header.phrase.includes('scell') ? 'second' : ''}${countIn(header) ?? ''}`

/** Words that leave a power the serving cell's own. */
const PLAIN_WORDS = wordSet(`lte 4g 5g 3g 2g nr nsa sa eutra eutran umts wcdma gsm wifi wlan lora ss ssb csi rs l 1 3
  pcell spcell pscell pcc primary srv serv servingcell best beam avg average mean median filtered inst instant
  dl downlink value val level power signal strength received meas measurement radio rf carrier total index idx`)
/** Words that make it no measurement of received power. */
const NOT_POWER_WORDS = wordSet(`threshold thresh offset delta diff difference std stdev sd dev var variance error err
  count samples quality qual percent pct bars predicted pred expected target hysteresis noise interference rsrq sinr snr
  ul uplink transmit valid flag unit bin range class colour color`)
/** Words that make a "level" or a "signal" something other than the network's. */
const NOT_RADIO_WORDS = wordSet('gps gnss sea ground rc battery remote')

const otherWords = ({ phrase }: Header, key: RegExp): string[] =>
  phrase.filter((word) => !key.test(word) && !PLAIN_WORDS.has(word) && !isFillerWord(word) && !isUnitSpelling(word))

/** How sure each kind of name is. `level` and the like hold RSRP in phones' logs; RSSI is the whole band's power. */
export const POWER_RANKS = { rsrp: 0, level: 1, wideband: 2 }

const LEVEL =
  /^(level|rxlev(el)?|(rx|received)(power|pwr|signal(strength|level)?)|prx|rss|rscp|signal(strength|level|power)|pegel|dbm)$/
const LEVEL_PHRASE =
  /\b(rx ?lev(el)?|rscp|rss|(rx|received|receive) (power|pwr|signal)|signal (strength|level|power))\b/

function receivedPowerRank(header: Header): number | null {
  if (isNeighbour(header) || says(header, NOT_POWER_WORDS)) return null
  const name = header.words.replaceAll(' ', '')
  const doubtful = says(header, SECOND_WORDS) || countIn(header) !== undefined
  const key = /^(rsrp|rssi|rscp|rss|rxlev|lev|pwr)$/
  const isPlain = otherWords(header, key).every((word) => isEndWord(word) && word !== 'tx')
  if (header.phrase.includes('rsrp')) return doubtful ? POWER_RANKS.level : POWER_RANKS.rsrp
  if (says(header, NOT_RADIO_WORDS)) return null
  if (LEVEL.test(name)) return POWER_RANKS.level
  if (/^(rssi|power|pwr|signal)$/.test(name)) return POWER_RANKS.wideband
  if (header.phrase.includes('tx')) return null
  if (LEVEL_PHRASE.test(header.phrase.join(' '))) return doubtful || !isPlain ? 2.5 : 1.5
  if (header.phrase.includes('rssi')) return doubtful || !isPlain ? 2.5 : POWER_RANKS.wideband
  const isLevel = header.phrase.some((word) => /^(level|signal|dbm)$/.test(word)) && header.end !== 'tx'
  return isLevel && isPlain && !doubtful ? 1.5 : null
}

/** The power that a header names. A rank is 0 for the surest names. */
export function powerRoleOf(header: Header): { role: PowerRole; rank: number } | null {
  const name = header.words.replaceAll(' ', '')
  if (/^(path|channel)?gain$/.test(name)) return { role: 'gain_db', rank: 0 }
  if (/^(pathloss|pl|propagationloss)$/.test(name)) return { role: 'path_loss_db', rank: 0 }
  if (/^(loss|attenuation)$/.test(name)) return { role: 'path_loss_db', rank: 2 }
  const [, kind] = /path ?(gain|loss)/.exec(header.words) ?? []
  if (kind && otherWords(header, /^(path|gain|loss|pathloss|pathgain)$/).every(isEndWord))
    return { role: kind === 'gain' ? 'gain_db' : 'path_loss_db', rank: 1.5 }
  const rank = name === '' ? null : receivedPowerRank(header)
  return rank === null ? null : { role: 'rsrp_dbm', rank }
}

/** The rank of a header that names a beam's index. */
export function beamRankOf(header: Header): number | null {
  const name = header.words.replaceAll(' ', '')
  if (isNeighbour(header)) return null
  if (/^(5g|nr)?(tx)?(beam|ssb|ssbbeam)(index|idx|id|no|nr|number)?$|^ssbri$/.test(name)) return 0
  if (/^best(beam|ssb)(index|idx|id)?$/.test(name)) return 1
  const isPlain = otherWords(header, /^(id|number|tx|cell)$/).length === 0 && countIn(header) === undefined
  if (header.phrase.includes('rsrp')) return null
  if (isPlain && /\b(beam|ssb) (index|idx|id|number)\b/.test(header.words)) return 1
  // A scanner puts the path to its measurement before the name.
  const isServing = standingOf(header) === '' && !says(header, NOT_ID_WORDS) && !header.phrase.includes('rx')
  return isServing && /\bssb (beam )?(index|idx|id)$/.test(header.words) ? 2 : null
}

const RSRP = '(5g|nr|lte|4g){0,2}(l1)?(ssb?|csi)?(beam|best)?rsrp'
const BEAM_WORD = '(beam|ssb|b)(index|idx|id)?'
const POWER_WORD = `(${RSRP}|power|pwr|level|rss|p)(dbm)?`
const PREFIX = '(5g|nr|ue|pcell|spcell|cell)*'
/** Patterns of `numberedOf`. */
export const NUMBERED_POWER = new RegExp(
  `^(${POWER_WORD}(${BEAM_WORD})?#|${PREFIX}(${POWER_WORD}${BEAM_WORD}#|${BEAM_WORD}(#${POWER_WORD}|${POWER_WORD}#)))$`,
)
export const NUMBERED_BEAM = new RegExp(`^${PREFIX}${BEAM_WORD}#(index|idx|id)?$`)

const CELL =
  /^(nr|lte)?(cell(id|name|identity)?|ci|cid|eci|nci|e?cgi|pci|physicalcellid|psc|node|(enb|gnb|enodeb|gnodeb)(id)?|sector(id)?|mac(address)?|ap|gateway|gw)$/
const CELL_PHRASE =
  /\b(n?pci|pcid|layer (id|identity)|[en]ci|cid|[en]?cgi|bssid|bsic|psc|scrambling code|(phys?|physical|p|s|n)? ?cell ?(id|identity|identifier|name)|(enb|gnb|enodeb|gnodeb|gateway|gw|gtw|ap|beacon|access point|base station) ?(id|eui|name|mac))\b/
const CARRIER =
  /^((network)?(tech|technology)|network(type|mode)|rat|system|band|operator(name)?|plmn|mnc|ssid|ch|chan|channel|(dl|center|centre|carrier)?freq(uency)?([kmg]?hz)?)$/
const CARRIER_PHRASE =
  /\b(arfcn|bcch|channel number|(lte|nr|5g|4g|dl|frequency|freq|cell) (band|channel|frequency|freq)|(network|radio|access) (type|tech|technology))\b/
const NOT_ID_WORDS = wordSet(
  'count changes change mod distance offset error width bandwidth previous prev target source ul',
)

/** Whether a column tells cells and other transmitters apart, or technologies, carriers and operators. */
export function networkKindOf(header: Header): 'cell' | 'carrier' | null {
  const { words } = header
  if (says(header, NOT_ID_WORDS) || /\b(rsrp|rssi|rsrq|sinr|lat|lon|latitude|longitude)\b/.test(words)) return null
  const name = words.replace(/ \d+$/, '').replaceAll(' ', '')
  if (CELL.test(name) || CELL_PHRASE.test(words)) return 'cell'
  return CARRIER.test(name) || CARRIER_PHRASE.test(words) ? 'carrier' : null
}
