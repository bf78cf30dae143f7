import type { Model } from '../../model/model'
import { boundsAround, boundsOfGrid, longerSideM, type Spot } from '../../plan/maps/extent'
import { captionOf } from '../../plan/maps/layers'
import { ueName, warningsFor } from '../../plan/relays/cautions'
import type { Candidate, HopBudget, Placement, Route, Suggestion } from '../../plan/results'
import { durationText } from '../../plan/route/timing'
import { SCORE_QUANTITIES, USUAL_SPEED_MPS, type AirspaceRequest } from '../../plan/types'
import { padBounds, unionOf } from '../../world/grid'
import type { Bounds, Point3 } from '../../world/types'
import { candidateOf } from '../export/export-plans'
import { fitScale } from '../export/palette'
import { ownCoordinates } from '../export/points'
import {
  chanceText,
  marginText,
  MISSION_CAUTION,
  relaysNeededText,
  routeText,
  listedUes,
  relayCountRows,
  VERDICT_COLUMNS,
  VERDICT_TERMS,
  flightText,
  verdictCells,
  verdictText,
} from '../plan-text'
import { facts, figure, markup, section, table, type Markup } from './html'
import { mapFigure, type ToPage } from './map-figure'
import { heightsLayer } from './map-section'
import { baseMark, routeMark, stopMark, ueMark, zoneMarks } from './plan-marks'

/** A longer table lists the UEs that are worst off. */
const MOST_UES = 60
const MOST_ROUTE_POINTS = 80

function viewOf(spots: readonly Spot[], ...areas: Bounds[]): Bounds {
  const tight = unionOf([boundsAround(spots, 10), ...areas])
  return padBounds(tight, 0.03 * longerSideM(tight))
}

function positionText({ frame }: Model, point: Point3): string {
  const [a, b] = ownCoordinates(frame).of(point)
  return [a, b].map((value) => value.toFixed(frame.kind === 'geographic' ? 6 : 1)).join(', ')
}

const titled = (title: string, ...parts: (Markup | false)[]): Markup => markup`<h3>${title}</h3>${parts}`

const page = (id: string, title: string, ...parts: (Markup | false)[]): Markup =>
  markup`<div class="page compact" id="${id}">${section(title, parts)}</div>`

const cautionList = (warnings: readonly string[]): Markup =>
  markup`<ul class="warnings">${[...warnings, MISSION_CAUTION].map((warning) => markup`<li>${warning}</li>`)}</ul>`

const airspaceFacts = ({ clearanceM, noFly, speedMps }: AirspaceRequest): [string, string][] => [
  ['Clearance', `${clearanceM} m`],
  ['No-fly zones', figure(noFly.length)],
  ['Speed', speedMps === null ? `the autopilot’s own, taken as ${USUAL_SPEED_MPS} m/s` : `${speedMps} m/s`],
]

function routeTable(model: Model, title: string, route: Route | null, stopName: (stop: number) => string): Markup {
  if (!route) return titled(title, markup`<p>No clear route was found, so there is no mission.</p>`)
  const rows = route.points.map((point, i, { length }) => [
    point.stop !== null ? stopName(point.stop) : i === 0 ? 'Take-off' : i === length - 1 ? 'Landing' : 'Turn',
    positionText(model, point),
    figure(point.z, 1),
    figure(point.altitudeM, 1),
  ])
  const isLong = rows.length > MOST_ROUTE_POINTS
  return titled(
    `${title}: ${routeText(route)}`,
    table(
      ['Point', 'Position', 'Above the ground [m]', 'Above the take-off [m]'],
      isLong ? rows.filter(([name]) => name !== 'Turn') : rows,
    ),
    isLong && markup`<p class="note">The turns between these points are in the mission file.</p>`,
  )
}

function budgetTable(placement: Placement, { relays, access, worstUe, verdicts }: Candidate): Markup {
  const row = (name: string, { gainDb, gainSdDb, rsrpDbm, pLos, marginDb, probability }: HopBudget): string[] => [
    ...[name, `${figure(gainDb, 1)} ± ${figure(gainSdDb, 1)}`, marginText(rsrpDbm - gainDb), figure(rsrpDbm, 1)],
    ...[marginText(marginDb), chanceText(probability), chanceText(pLos)],
  ]
  return table(
    [
      'Hop',
      'Path gain [dB]',
      'Power and beam [dBm]',
      'RSRP [dBm]',
      'Margin [dB]',
      'Reaches the threshold',
      'Line of sight',
    ],
    [
      ...relays.map(({ backhaul }, relay) => row(`Relay ${relay + 1} to the base`, backhaul)),
      row(`Relay ${verdicts[worstUe].relay + 1} to ${ueName(placement, worstUe)}, the worst`, access),
    ],
  )
}

function verdictTable(placement: Placement, candidate: Candidate): Markup {
  const isLong = candidate.verdicts.length > MOST_UES
  const rows = listedUes(candidate, MOST_UES).map((ue) => verdictCells(placement, candidate, ue))
  return markup`${table(VERDICT_COLUMNS, rows)}
<p class="note">${VERDICT_TERMS}${isLong && ` These are the ${MOST_UES} UEs that are worst off.`}</p>`
}

/** One candidate in full, beside the others. `banner` says what the model rests on. */
export function placementSection(model: Model, placement: Placement, rank: number, banner: Markup | false): Markup {
  const { request, candidates, ues, scoreMap } = placement
  const candidate = candidateOf(placement, rank)
  const { relays, verdicts } = candidate
  const quantity = SCORE_QUANTITIES[request.score]
  const routes = relays.flatMap(({ route }) => route ?? [])
  const draw = (toPage: ToPage): Markup =>
    markup`${[
      zoneMarks(request.noFly, toPage),
      routes.map((route) => routeMark(route, toPage)),
      ues.map((ue, i) => ueMark(ue, verdicts[i].served, toPage)),
      baseMark(request.base, toPage),
      relays.map((relay, i) => stopMark(relay, String(i + 1), toPage)),
    ]}`
  const caption =
    'B is the base station, and the numbers are the relays. A dot is a UE that is served, and a cross one that is not. ' +
    'Routes are white, from the triangle; no-fly zones are red. The colours score one relay by itself.'
  const map = mapFigure({
    ...{ ...scoreMap, quantity, scale: fitScale(quantity.scale, scoreMap.values), sites: [] },
    view: viewOf([request.base, ...ues, ...routes.flatMap(({ points }) => points)], boundsOfGrid(scoreMap.grid)),
    plan: { draw, title: `Candidate ${rank + 1} of ${candidates.length}`, caption },
  })
  const options = candidates.flatMap((each, i) =>
    each.relays.map((relay, at) => [
      ...(at === 0 ? [String(i + 1), figure(each.score, 1), figure(each.served)] : ['', '', '']),
      ...[positionText(model, relay), figure(relay.z, 1), marginText(relay.backhaul.marginDb)],
      relay.route ? routeText(relay.route) : 'none',
    ]),
  )
  const [counts, ...served] = relayCountRows(placement)
  return page(
    'relay-plan',
    'Relay plan',
    banner,
    markup`<p><b>${verdictText(placement, candidate)}</b> ${relaysNeededText(placement)}</p><div class="wide">${map}</div>`,
    cautionList(warningsFor(placement, candidate)),
    titled(
      'Settings',
      facts([
        ['Base station', `${positionText(model, request.base)}, at ${figure(request.base.z, 1)} m`],
        ['Altitudes', `${figure(placement.minAltitudeM)} to ${figure(placement.maxAltitudeM)} m above the ground`],
        ['Hover tolerance', `${request.hoverToleranceM} m`],
        ...airspaceFacts(request),
      ]),
    ),
    titled('Link budgets', budgetTable(placement, candidate)),
    titled(
      'Candidates',
      table(
        ['Rank', captionOf(quantity), 'Served', 'Position', 'Altitude [m]', 'Margin to base [dB]', 'Route'],
        options,
      ),
    ),
    titled('How many relays', table(counts, served)),
    ...relays.map(({ route }, i) => routeTable(model, `Route to relay ${i + 1}`, route, () => `Relay ${i + 1}`)),
    titled('Verdict on each UE', verdictTable(placement, candidate)),
  )
}

export function flightSection(model: Model, suggestion: Suggestion, banner: Markup | false): Markup {
  const { request, waypoints, route, warnings } = suggestion
  const draw = (toPage: ToPage): Markup =>
    markup`${[
      zoneMarks(request.noFly, toPage),
      route && routeMark(route, toPage),
      waypoints.map((waypoint, i) => stopMark(waypoint, String(i + 1), toPage)),
    ]}`
  const caption =
    'The waypoints are numbered in flying order. The route is white, from the triangle and back; no-fly zones are red.'
  const view = viewOf([...waypoints, ...(route?.points ?? [])])
  const map = mapFigure({
    ...heightsLayer(model),
    view,
    sites: [],
    plan: { draw, title: 'Waypoints and route', caption },
  })
  const { dwellS, enduranceMin } = request
  return page(
    'survey-flight',
    'Survey flight',
    banner,
    markup`<p><b>${flightText(suggestion)}</b></p><div class="wide">${map}</div>`,
    cautionList(warnings),
    titled(
      'Settings',
      facts([
        ['Time at each waypoint', durationText(dwellS)],
        ['Endurance', enduranceMin === null ? 'not given' : durationText(60 * enduranceMin)],
        ...airspaceFacts(request),
      ]),
    ),
    routeTable(model, 'Route', route, (stop) => `Waypoint ${stop + 1}`),
  )
}
