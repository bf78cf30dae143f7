import { plural } from '../../core/common/text'
import { captionOf } from '../../core/plan/maps/layers'
import type { Candidate, Placement, Route, Suggestion } from '../../core/plan/results'
import { SCORE_QUANTITIES } from '../../core/plan/types'
import { candidateOf } from '../../core/present/export/export-plans'
import {
  hopText,
  listedUes,
  relayCountRows,
  flightText,
  relaysNeededText,
  routeText,
  VERDICT_COLUMNS,
  verdictCells,
  verdictText,
} from '../../core/present/plan-text'
import type { Frame, Point3 } from '../../core/world/types'
import { formatFixed, formatPercent, formatTable } from './format'
import { positionCells, positionHeader, positionJson } from './positions'

/** A longer table lists the UEs that are worst off. */
const MOST_UES = 12

const located = <Located extends Point3>(point: Located, frame: Frame): Located => ({
  ...point,
  ...positionJson(point, frame),
})

const routeJson = (route: Route | null, frame: Frame): Route | null =>
  route && { ...route, points: route.points.map((point) => located(point, frame)) }

export function placementJson(placement: Placement, frame: Frame, rank: number): object {
  const { request, ues, direct, byRelayCount, relaysNeeded, minAltitudeM, maxAltitudeM } = placement
  const jsonOf = (candidate: Candidate): Candidate => ({
    ...located(candidate, frame),
    relays: candidate.relays.map((relay) => ({ ...located(relay, frame), route: routeJson(relay.route, frame) })),
  })
  const candidates = placement.candidates.map(jsonOf)
  return {
    ...{
      best: candidates[0],
      relays: jsonOf(candidateOf(placement, rank)).relays,
      candidates,
      score: request.score,
      ues: ues.length,
    },
    direct: direct.map((link, ue) => ({ ...located(ues[ue], frame), ...link })),
    byRelayCount: byRelayCount.map((service, relays) => ({ relays, ...service })),
    ...{ relaysNeeded, thresholdDbm: request.thresholdDbm, minAltitudeM, maxAltitudeM },
  }
}

export function placementText(placement: Placement, frame: Frame, rank: number): string {
  const { request, candidates, ues } = placement
  const chosen = candidateOf(placement, rank)
  const rows = candidates.flatMap(({ score, served, relays }, i) =>
    relays.map((relay, at) => [
      ...(at === 0 ? [String(i + 1), formatFixed(score, 1), String(served)] : ['', '', '']),
      ...[...positionCells(relay, frame), hopText(relay.backhaul), relay.route ? routeText(relay.route) : 'none'],
    ]),
  )
  return [
    `Score: ${captionOf(SCORE_QUANTITIES[request.score])}, over ${plural(ues.length, 'UE')}. ` +
      'A hop has its margin over the threshold, and how likely it is to reach it.',
    formatTable([['Rank', 'Score', 'Served', ...positionHeader(frame), 'Hop to base', 'Route'], ...rows]),
    `\nCandidate ${rank + 1}: ${verdictText(placement, chosen)}`,
    formatTable([VERDICT_COLUMNS, ...listedUes(chosen, MOST_UES).map((ue) => verdictCells(placement, chosen, ue))]),
    ...(ues.length > MOST_UES ? [`These are the ${MOST_UES} worst off. --verdicts FILE.csv writes them all.`] : []),
    `\n${relaysNeededText(placement)}`,
    formatTable(relayCountRows(placement)),
  ].join('\n')
}

export const suggestionJson = ({ waypoints, lengthM, route }: Suggestion, frame: Frame): object => ({
  waypoints: waypoints.map((waypoint) => located(waypoint, frame)),
  lengthM,
  route: routeJson(route, frame),
})

export function suggestionText(suggestion: Suggestion, frame: Frame): string {
  const { waypoints, route } = suggestion
  const rows = waypoints.map((waypoint, i) => [
    ...[String(i + 1), ...positionCells(waypoint, frame), formatFixed(waypoint.legM, 0)],
    ...[String(waypoint.legTurns ?? 'no route'), formatPercent(waypoint.benefitShare)],
  ])
  return [
    formatTable([['Order', ...positionHeader(frame), 'Leg [m]', 'Turns', 'Benefit'], ...rows]),
    flightText(suggestion),
    ...(route ? [`It takes off and lands at ${positionCells(route.points[0], frame).join(',')}.`] : []),
  ].join('\n')
}

/** `savedTo` is the project, if the plan was kept in it. */
export const writtenLines = (files: readonly string[], savedTo: string | false | undefined): string[] => [
  ...(files.length > 0 ? [`Wrote ${files.join(', ')}`] : []),
  ...(savedTo ? [`Saved ${savedTo}.`] : []),
]
