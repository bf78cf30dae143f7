import { type Header, numberedOf, parseHeader } from './header'
import { endFieldOf } from './place-names'
import { beamRankOf, networkKindOf, NUMBERED_BEAM, NUMBERED_POWER, powerRoleOf } from './radio-names'
import type { Role } from './roles'
import { timeRoleOf } from './time-names'

/** The role of a header that is about the link as a whole, and not one of its ends. */
export function otherRoleOf(header: Header): { role: Role; rank: number } | null {
  if (/^(is)?los(truth|flag)?$|^lineofsight$/.test(header.words.replaceAll(' ', ''))) return { role: 'los', rank: 0 }
  const beamRank = beamRankOf(header)
  return beamRank === null ? (powerRoleOf(header) ?? timeRoleOf(header)) : { role: 'beam', rank: beamRank }
}

/** Whether a header means something in any file that Beamscape reads. It tells a header row from a title. */
export function isKnownHeader(text: string): boolean {
  const header = parseHeader(text)
  // A sentence, or a whole line that was split at the wrong mark, may well hold a telling word.
  if (header.words === '' || header.phrase.length > 9 || /[,;\t|=]|\d{5}/.test(text.replace(/\(.*?\)/g, '')))
    return false
  const pattern = numberedOf(header)?.pattern ?? ''
  const known = endFieldOf(header) ?? otherRoleOf(header) ?? networkKindOf(header)
  return known !== null || NUMBERED_POWER.test(pattern) || NUMBERED_BEAM.test(pattern) || /width|bw$/.test(header.words)
}
