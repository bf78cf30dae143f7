import { InputError } from '../../common/errors'
import { plural } from '../../common/text'
import type { Model } from '../../model/model'
import { terrainOf } from '../../model/terrain'
import { pointOnTerrain } from '../../world/terrain'
import type { Frame } from '../../world/types'
import { captionOf } from '../../plan/maps/layers'
import { ueName, warningsFor } from '../../plan/relays/cautions'
import type { Candidate, HopBudget, Placement, Route, Suggestion } from '../../plan/results'
import { SCORE_QUANTITIES, type AirspaceRequest, type PlacementScore } from '../../plan/types'
import { csvChunks, rounded } from './csv'
import { exportGrid } from './export-grid'
import { writePointsGeoJson } from './geojson'
import { writePointsKml } from './kml'
import { lonLatCrs } from './layout'
import { writeMission, type Mission } from './mission'
import { describePosition, modelNotes } from './notes'
import { ownCoordinates, writePointsCsv, type PointSet } from './points'
import type { Notes } from './raster'
import { utf8 } from './text'
import { isMission, type ExportedFile, type ExportRequest } from './types'

type Options<What> = Pick<Extract<ExportRequest, { what: What }>, 'format' | 'title' | 'scale'>

const SCORE_COLUMNS: Record<PlacementScore, string> = {
  gain: 'score_db',
  served: 'score_percent',
  coverage: 'score_percent',
  rate: 'score_mbps',
}

function writePoints(set: PointSet, format: 'csv' | 'kml' | 'geojson', frame: Frame): ExportedFile[] {
  const write = format === 'kml' ? writePointsKml : writePointsGeoJson
  return [{ suffix: `.${format}`, bytes: format === 'csv' ? writePointsCsv(set, frame) : write(set, lonLatCrs(frame)) }]
}

const hopFields = (prefix: string, hop: HopBudget): Record<string, number> => ({
  [`${prefix}_gain_db`]: rounded(hop.gainDb, 2),
  [`${prefix}_rsrp_dbm`]: rounded(hop.rsrpDbm, 2),
  [`${prefix}_p_los`]: rounded(hop.pLos, 3),
})

/** `reasons` are the plan's warnings, of which one says why there is no route. */
function missionOf(
  model: Model,
  { speedMps, noFly }: AirspaceRequest,
  { route, reasons, ...rest }: { route: Route | null; reasons: string[]; dwellS: number | null; notes: Notes },
): Mission {
  if (!route) throw new InputError(reasons.filter((warning) => warning.includes('no mission')).join(' '))
  return { ...rest, route, speedMps, noFly, homeAboveSeaM: pointOnTerrain(route.points[0], terrainOf(model)).z }
}

export function candidateOf({ candidates }: Placement, index: number): Candidate {
  if (index < candidates.length) return candidates[index]
  throw new InputError(`The plan has ${plural(candidates.length, 'candidate')}, and so no number ${index + 1}.`)
}

/** The candidates as points, the score as a raster, or a mission for each relay of one candidate. */
export async function exportPlacement(
  model: Model,
  frame: Frame,
  placement: Placement,
  { format, title, scale, candidate }: Options<'placement'> & { candidate: number },
): Promise<ExportedFile[]> {
  const { request, candidates, ues, scoreMap, minAltitudeM, maxAltitudeM } = placement
  const quantity = SCORE_QUANTITIES[request.score]
  const notes = {
    ...modelNotes(model, title),
    score: captionOf(quantity),
    base: describePosition(model, request.base),
    ues: String(ues.length),
    altitude_m: `${minAltitudeM} to ${maxAltitudeM}`,
    clearance_m: String(request.clearanceM),
    hover_tolerance_m: String(request.hoverToleranceM),
    threshold_dbm: String(request.thresholdDbm),
    ...(request.score === 'rate' && { link_budget: JSON.stringify(request.budget) }),
  }
  if (isMission(format)) {
    const chosen = candidateOf(placement, candidate)
    const reasons = warningsFor(placement, chosen)
    return chosen.relays.map(({ route }, relay) => ({
      suffix: `${relay > 0 ? `-relay-${relay + 1}` : ''}.${format}`,
      bytes: writeMission(missionOf(model, request, { route, reasons, dwellS: null, notes }), format, frame),
    }))
  }
  const name = SCORE_COLUMNS[request.score]
  if (format !== 'csv' && format !== 'kml' && format !== 'geojson') {
    const bands = [{ name, quantity, values: scoreMap.values }]
    return exportGrid({ format, frame, grid: scoreMap.grid, bands, notes, scale })
  }
  const nameOf = (rank: number, relay: number): string =>
    request.relays > 1 ? `Candidate ${rank + 1} relay ${relay + 1}` : `Relay ${rank + 1}`
  const points = candidates.flatMap(({ score, access, relays, served, meanProbability }, rank) =>
    relays.map(({ x, y, z, backhaul, serves, route }, relay) => ({
      ...{ x, y, z, name: nameOf(rank, relay) },
      fields: {
        rank: rank + 1,
        [name]: rounded(score, 2),
        ...hopFields('backhaul', backhaul),
        ...hopFields('access', access),
        backhaul_margin_db: rounded(backhaul.marginDb, 2),
        backhaul_probability: rounded(backhaul.probability, 3),
        access_margin_db: rounded(access.marginDb, 2),
        access_probability: rounded(access.probability, 3),
        relay: relay + 1,
        relay_serves: serves,
        served,
        mean_probability: rounded(meanProbability, 3),
        route_m: rounded(route?.lengthM ?? NaN, 1),
        route_s: rounded(route?.timeS ?? NaN, 0),
      },
    })),
  )
  const lines = candidateOf(placement, candidate).relays.flatMap(({ route }, relay) =>
    route ? { name: `Route to ${nameOf(candidate, relay).toLowerCase()}`, points: route.points } : [],
  )
  return writePoints({ points, lines, notes, afterModel: 'backhaul_margin_db' }, format, frame)
}

/** One candidate's verdict on each UE. */
export function exportVerdicts(model: Model, placement: Placement, candidate: number): ExportedFile[] {
  const { verdicts, relays } = candidateOf(placement, candidate)
  const own = ownCoordinates(model.frame)
  const hops = ['direct', 'backhaul', 'access'].flatMap((hop) => [`${hop}_margin_db`, `${hop}_probability`])
  const header = ['name', ...own.header('rx_'), 'indoors', 'served_without', 'served', 'probability', 'relay', ...hops]
  const label = modelNotes(model, '').model
  const rows = verdicts.map(({ served, probability, relay, access }, ue) => {
    const direct = placement.direct[ue]
    return [
      ...[ueName(placement, ue), ...own.of(placement.ues[ue]), ...[direct.indoors, direct.served, served].map(Number)],
      ...[rounded(probability, 3), relay + 1],
      ...[direct, relays[relay].backhaul, access].flatMap((hop) => [
        rounded(hop.marginDb, 2),
        rounded(hop.probability, 3),
      ]),
      ...[placement.request.thresholdDbm, label],
    ]
  })
  return [{ suffix: '.csv', bytes: utf8(csvChunks([...header, 'threshold_dbm', 'model'], rows)) }]
}

export function exportWaypoints(
  model: Model,
  frame: Frame,
  { waypoints, request, lengthM, route, warnings }: Suggestion,
  { format, title }: Options<'waypoints'>,
): ExportedFile[] {
  const notes = { ...modelNotes(model, title), clearance_m: String(request.clearanceM), length_m: lengthM.toFixed(0) }
  if (isMission(format)) {
    const mission = missionOf(model, request, { route, reasons: warnings, dwellS: request.dwellS, notes })
    return [{ suffix: `.${format}`, bytes: writeMission(mission, format, frame) }]
  }
  const points = waypoints.map(({ x, y, z, rank, benefitShare, legM, legClear }, i) => ({
    x,
    y,
    z,
    name: `WP${i + 1}`,
    fields: {
      order: i + 1,
      leg_m: rounded(legM, 1),
      leg_clear: Number(legClear),
      rank,
      benefit_share: rounded(benefitShare, 4),
    },
  }))
  return writePoints({ points, lines: route ? [{ name: 'Route', points: route.points }] : [], notes }, format, frame)
}
