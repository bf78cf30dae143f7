import { plural } from '../../common/text'
import type { Model } from '../../model/model'
import { holds } from '../hops'
import type { Obstacles } from '../obstacles'
import type { Candidate, Placement } from '../results'

const LOW_EVIDENCE = 0.25
const MOST_NAMED = 8

/** "UE 3", or a UE's own name. */
export const ueName = ({ ues }: Pick<Placement, 'ues'>, ue: number): string => ues[ue].name ?? `UE ${ue + 1}`

type Judged = Pick<Placement, 'request' | 'candidates' | 'ues' | 'direct'>

function indoorWarnings(placement: Judged, { indoorsBy }: Obstacles): string[] {
  const names = placement.direct.flatMap(({ indoors }, ue) => (indoors ? ueName(placement, ue) : []))
  if (names.length === 0) return []
  const listed = names.slice(0, MOST_NAMED).join(', ') + (names.length > MOST_NAMED ? ' and others' : '')
  const where = indoorsBy === 'building' ? 'inside a building' : 'inside a learned obstacle, probably a building'
  return [
    `${plural(names.length, 'UE')} ${names.length > 1 ? 'are' : 'is'} ${where} (${listed}). ` +
      'No loss through walls is counted, so the verdict there is not to be trusted.',
  ]
}

/** What a warning calls one of a candidate's relays. */
export const relayName = ({ relays }: Candidate, rank: number, relay: number): string =>
  relays.length > 1 ? `relay ${relay + 1}` : rank === 0 ? 'the best position' : `position ${rank + 1}`

/** What to know before trusting one candidate. */
export function candidateCautions(model: Model, candidate: Candidate, rank: number, obstacles: Obstacles): string[] {
  const { relays, access, verdicts, worstUe, served } = candidate
  const warnings: string[] = []
  const isDraft = model.method === 'draft'
  const nameOf = (relay: number): string => relayName(candidate, rank, relay)
  relays.forEach((position, relay) => {
    if (served > 0 && !holds(position.backhaul.probability))
      warnings.push(`The base station is unlikely to reach ${nameOf(relay)}, which then serves no UE.`)
    const why = isDraft ? 'The draft knows nothing of' : 'No measured link crossed'
    if (!obstacles.isKnown(position))
      warnings.push(`${why} the ground under ${nameOf(relay)}: check it for obstacles before flying.`)
  })
  const hops = [
    ...relays.map(({ backhaul }, relay) => ({ hop: backhaul, text: `${nameOf(relay)}’s hop to the base station` })),
    { hop: access, text: `${nameOf(verdicts[worstUe].relay)}’s hop to the worst UE` },
  ]
  for (const { hop, text } of hops) {
    if (!isDraft && hop.evidence < LOW_EVIDENCE) warnings.push(`Little was measured along ${text}.`)
    else if ((isDraft || model.los) && hop.pLos < 0.5)
      warnings.push(`${text[0].toUpperCase()}${text.slice(1)} is probably blocked.`)
  }
  return warnings
}

/** What holds for every candidate. */
export function planCautions(model: Model, placement: Judged, obstacles: Obstacles): string[] {
  const { request, candidates } = placement
  const hasNoPower = model.method !== 'draft' && model.radio.txPowerDbm === null
  return [
    ...indoorWarnings(placement, obstacles),
    candidates.every(({ served }) => served === 0) &&
      `No UE is likely to reach the threshold of ${request.thresholdDbm} dBm from the base or from any candidate.`,
    candidates.length < request.candidates &&
      `The airspace has room for only ${plural(candidates.length, 'distinct candidate')}.`,
    request.score === 'rate' &&
      hasNoPower &&
      'The survey states no transmit power. Unless it holds gain or path loss, the rates are not to be trusted.',
  ].filter((warning) => warning !== false)
}

/** A placement's warnings, with those of a chosen candidate in place of the best one's. */
export const warningsFor = ({ warnings, candidates: [best] }: Placement, chosen: Candidate): string[] => [
  ...warnings.filter((warning) => !best.warnings.includes(warning)),
  ...chosen.warnings,
]
