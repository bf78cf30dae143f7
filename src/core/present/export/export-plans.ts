import type { Model } from '../../model/model'
import type { Frame } from '../../world/types'
import { captionOf } from '../../plan/maps/layers'
import { SCORE_QUANTITIES, type Hop, type Placement, type PlacementScore, type Suggestion } from '../../plan/types'
import { rounded } from './csv'
import { exportGrid } from './export-grid'
import { writePointsGeoJson } from './geojson'
import { writePointsKml } from './kml'
import { lonLatCrs } from './layout'
import { describePosition, modelNotes } from './notes'
import { writePointsCsv, type PointSet } from './points'
import type { ExportedFile, ExportRequest } from './types'

type Options<What> = Pick<Extract<ExportRequest, { what: What }>, 'format' | 'title' | 'scale'>

const SCORE_COLUMNS: Record<PlacementScore, string> = {
  gain: 'score_db',
  coverage: 'score_percent',
  rate: 'score_mbps',
}

function writePoints(set: PointSet, format: 'csv' | 'kml' | 'geojson', frame: Frame): ExportedFile[] {
  const write = format === 'kml' ? writePointsKml : writePointsGeoJson
  return [{ suffix: `.${format}`, bytes: format === 'csv' ? writePointsCsv(set, frame) : write(set, lonLatCrs(frame)) }]
}

const hopFields = (prefix: string, hop: Hop): Record<string, number> => ({
  [`${prefix}_gain_db`]: rounded(hop.gainDb, 2),
  [`${prefix}_rsrp_dbm`]: rounded(hop.rsrpDbm, 2),
  [`${prefix}_p_los`]: rounded(hop.pLos, 3),
})

/** The candidates as points, or the score as a raster. */
export function exportPlacement(
  model: Model,
  frame: Frame,
  { request, candidates, ues, scoreMap, minAltitudeM, maxAltitudeM }: Placement,
  { format, title, scale }: Options<'placement'>,
): ExportedFile[] {
  const quantity = SCORE_QUANTITIES[request.score]
  const notes = {
    ...modelNotes(model, title),
    score: captionOf(quantity),
    base: describePosition(model, request.base),
    ues: String(ues.length),
    altitude_m: `${minAltitudeM} to ${maxAltitudeM}`,
    clearance_m: String(request.clearanceM),
    hover_tolerance_m: String(request.hoverToleranceM),
    ...(request.score === 'coverage' && { threshold_dbm: String(request.thresholdDbm) }),
    ...(request.score === 'rate' && { link_budget: JSON.stringify(request.budget) }),
  }
  const name = SCORE_COLUMNS[request.score]
  if (format !== 'csv' && format !== 'kml' && format !== 'geojson') {
    const bands = [{ name, quantity, values: scoreMap.values }]
    return exportGrid({ format, frame, grid: scoreMap.grid, bands, notes, scale })
  }
  const points = candidates.map(({ x, y, z, score, backhaul, access }, i) => ({
    x,
    y,
    z,
    name: `Relay ${i + 1}`,
    fields: {
      rank: i + 1,
      [name]: rounded(score, 2),
      ...hopFields('backhaul', backhaul),
      ...hopFields('access', access),
    },
  }))
  return writePoints({ points, route: false, notes }, format, frame)
}

export function exportWaypoints(
  model: Model,
  frame: Frame,
  { waypoints, request, lengthM }: Suggestion,
  { format, title }: Options<'waypoints'>,
): ExportedFile[] {
  const notes = { ...modelNotes(model, title), clearance_m: String(request.clearanceM), length_m: lengthM.toFixed(0) }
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
  return writePoints({ points, route: true, notes }, format, frame)
}
