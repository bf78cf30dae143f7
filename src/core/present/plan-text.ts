// The words that the command line, the page and the report share for a plan.
import { countText, plural } from '../common/text'
import { ueName } from '../plan/relays/cautions'
import type { Candidate, Margin, Placement, Route, Suggestion } from '../plan/results'
import { durationText } from '../plan/route/timing'
import type { AirspaceRequest } from '../plan/types'
import { isMission, type Format } from './export/types'

/** Goes with every mission, wherever it is saved or shown. */
export const MISSION_CAUTION =
  'Learned obstacles are not a survey to fly by: wires, cranes, trees and thin masts are not among them. ' +
  'No autopilot has flown these files. Check the mission in your ground station and on site, and take off at its ' +
  'home position. An autopilot’s own return to launch does not follow this route.'

/** What to say when a plan is saved in some formats. */
export function missionWarnings(formats: readonly Format[], request: AirspaceRequest & { relays?: number }): string[] {
  if (!formats.some(isMission)) return []
  return [
    MISSION_CAUTION,
    (request.relays ?? 1) > 1 &&
      'Each relay has its own file. Their routes are not checked against each other: launch one at a time, the farthest first.',
    formats.includes('waypoints') &&
      request.noFly.length > 0 &&
      'A .waypoints file can’t hold a fence. Its route avoids the no-fly zones, but only a .plan carries them.',
  ].filter((warning) => warning !== false)
}

const percentText = (share: number): string => `${Math.round(100 * share)} %`

/** A probability is never quite certain, however it rounds. */
export const chanceText = (probability: number): string =>
  probability > 0.99 ? '>99 %' : probability < 0.01 ? '<1 %' : percentText(probability)

/** With its sign, as in "+4.2". */
export const marginText = (marginDb: number): string =>
  Number.isFinite(marginDb) ? `${marginDb < 0 ? '−' : '+'}${Math.abs(marginDb).toFixed(1)}` : '–'

export const routeText = ({ lengthM, timeS }: Route): string =>
  `${countText(Math.round(lengthM))} m in ${durationText(timeS)}`

export const flightText = ({ waypoints, route }: Suggestion): string =>
  plural(waypoints.length, 'waypoint') +
  (route ? `: ${routeText(route)}, from take-off to landing.` : ', with no clear route.')

export function verdictText({ ues, byRelayCount: [alone], request }: Placement, { served, relays }: Candidate): string {
  const [them, threshold] = [relays.length > 1 ? `${relays.length} relays` : 'the relay', request.thresholdDbm]
  return (
    `${countText(served)} of ${plural(ues.length, 'UE')} ${served === 1 ? 'is' : 'are'} served at ` +
    `${String(threshold).replace('-', '−')} dBm with ${them}, and ${countText(alone.served)} without.`
  )
}

export function relaysNeededText({ relaysNeeded, byRelayCount, request }: Placement): string {
  const target = `${request.targetPercent} % of the UEs`
  if (relaysNeeded === 0) return `The base station alone serves at least ${target}.`
  if (relaysNeeded !== null) return `It takes ${plural(relaysNeeded, 'relay')} to serve ${target}.`
  const count = byRelayCount.length - 1
  const most = percentText(byRelayCount[count].servedShare)
  return `No number of relays was found to serve ${target}: the most is ${most}, with ${count || 'none'}.`
}

/** How many UEs a candidate serves that the best does not. */
export const servedOnlyBy = ({ candidates: [best] }: Placement, { verdicts }: Candidate): number =>
  verdicts.filter(({ served }, ue) => served && !best.verdicts[ue].served).length

/** The UEs of a table with room for `most`: all in their own order, or else those worst off. */
export function listedUes({ verdicts }: Candidate, most: number): number[] {
  const ues = [...verdicts.keys()]
  return ues.length <= most ? ues : ues.sort((a, b) => verdicts[a].probability - verdicts[b].probability).slice(0, most)
}

export const VERDICT_COLUMNS = ['UE', 'Served by', 'Probability', 'Base to UE', 'Base to relay', 'Relay to UE']

export const VERDICT_TERMS =
  'Each hop has its margin over the threshold, and how likely it is to reach it. A UE is served where that is likelier than not for its own link to the base, or for each hop through a relay. Its probability is that of either path.'

export const hopText = ({ marginDb, probability }: Margin): string =>
  `${marginText(marginDb)} dB, ${chanceText(probability)}`

export function verdictCells(placement: Placement, candidate: Candidate, ue: number): string[] {
  const [direct, { relay, access, probability }] = [placement.direct[ue], candidate.verdicts[ue]]
  return [
    ueName(placement, ue) + (direct.indoors ? ' (indoors)' : ''),
    servedBy(placement, candidate, ue),
    chanceText(probability),
    ...[direct, candidate.relays[relay].backhaul, access].map(hopText),
  ]
}

/** A heading row for the counts of relays, then what each serves. */
export const relayCountRows = ({ byRelayCount }: Placement): string[][] => [
  ['Relays', ...byRelayCount.map((_, count) => String(count))],
  ['UEs served', ...byRelayCount.map(({ served }) => countText(served))],
  ['Share', ...byRelayCount.map(({ servedShare }) => percentText(servedShare))],
  ['Mean probability', ...byRelayCount.map(({ meanProbability }) => percentText(meanProbability))],
]

/** How a UE is served: by the base itself, through a relay, or not at all. */
function servedBy({ direct }: Placement, { verdicts, relays }: Candidate, ue: number): string {
  if (direct[ue].served) return 'Base'
  return !verdicts[ue].served ? 'Not served' : relays.length > 1 ? `Relay ${verdicts[ue].relay + 1}` : 'Relay'
}
