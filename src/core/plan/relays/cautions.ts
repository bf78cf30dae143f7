import { plural } from '../../common/text'
import type { Model } from '../../model/model'
import { holds } from '../hops'
import type { Obstacles } from '../obstacles'
import type { Placement } from '../results'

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

/** What to know before trusting the best candidate. */
export function cautions(model: Model, placement: Judged, obstacles: Obstacles): string[] {
  const { request, candidates } = placement
  const { relays, access, verdicts, worstUe, served } = candidates[0]
  const warnings = indoorWarnings(placement, obstacles)
  const isDraft = model.method === 'draft'
  const nameOf = (relay: number): string => (relays.length > 1 ? `relay ${relay + 1}` : 'the best position')
  const hops = [
    ...relays.map(({ backhaul }, relay) => ({ hop: backhaul, text: `${nameOf(relay)}’s hop to the base station` })),
    { hop: access, text: `${nameOf(verdicts[worstUe].relay)}’s hop to the worst UE` },
  ]
  relays.forEach((position, relay) => {
    if (served > 0 && !holds(position.backhaul.probability))
      warnings.push(`The base station is unlikely to reach ${nameOf(relay)}, which then serves no UE.`)
    const why = isDraft ? 'The draft knows nothing of' : 'No measured link crossed'
    if (!obstacles.isKnown(position))
      warnings.push(`${why} the ground under ${nameOf(relay)}: check it for obstacles before flying.`)
  })
  for (const { hop, text } of hops) {
    if (!isDraft && hop.evidence < LOW_EVIDENCE) warnings.push(`Little was measured along ${text}.`)
    else if ((isDraft || model.los) && hop.pLos < 0.5)
      warnings.push(`${text[0].toUpperCase()}${text.slice(1)} is probably blocked.`)
  }
  if (served === 0)
    warnings.push(`No UE is likely to reach the threshold of ${request.thresholdDbm} dBm, with or without a relay.`)
  if (candidates.length < request.candidates)
    warnings.push(`The airspace has room for only ${plural(candidates.length, 'distinct candidate')}.`)
  if (request.score === 'rate' && !isDraft && model.radio.txPowerDbm === null) {
    warnings.push(
      'The survey states no transmit power. Unless it holds gain or path loss, the rates are not to be trusted.',
    )
  }
  return warnings
}
