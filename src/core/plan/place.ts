import { partOf, type WorkContext } from '../common/context'
import type { Model } from '../model/model'
import { isTraced, terrainOf } from '../model/terrain'
import { cellAt } from '../world/grid'
import type { Bounds, Links, Point3 } from '../world/types'
import { boundsAround, checkNearSurvey, cornersOf, longerSideM } from './maps/extent'
import { uavLinks } from './maps/site-links'
import { createPredictor } from '../model/predictor'
import { createAirspace } from './airspace'
import { hopOf } from './hops'
import { driftOf, scorePositions, type Scored } from './scorer'
import { bestApart, climb, sweep } from './search'
import { evenSample, servedUes } from './served-ues'
import type { Candidate, Placement, PlaceRequest } from './types'

/** The search scores at most this many UEs, and those it finds it has missed; results are scored on all. */
const SEARCH_UES = { usual: 48, traced: 12 }
const SHORTLIST = 150
const LOW_EVIDENCE = 0.25

/** The ground near the base and the UEs, but no further outside the survey than they are. */
function searchBounds(surveyed: Bounds, ends: readonly Point3[]): Bounds {
  const near = boundsAround(ends, Math.max(150, longerSideM(boundsAround(ends))))
  const known = boundsAround([...cornersOf(surveyed), ...cornersOf(boundsAround(ends, 10))])
  return {
    minX: Math.max(near.minX, known.minX),
    minY: Math.max(near.minY, known.minY),
    maxX: Math.min(near.maxX, known.maxX),
    maxY: Math.min(near.maxY, known.maxY),
  }
}

function cautions(model: Model, request: PlaceRequest, best: Candidate): string[] {
  const warnings: string[] = []
  const isDraft = model.method === 'draft'
  if (Number.isNaN(model.heights.heightM[cellAt(model.heights.grid, best.x, best.y)] ?? NaN)) {
    const why = isDraft ? 'The draft knows nothing of' : 'No measured link crossed'
    warnings.push(`${why} the ground under the best position: check it for obstacles before flying.`)
  }
  for (const [name, hop] of [['base station', best.backhaul] as const, ['worst UE', best.access] as const]) {
    if (!isDraft && hop.evidence < LOW_EVIDENCE)
      warnings.push(`Little was measured along the best position’s hop to the ${name}.`)
    else if ((isDraft || model.los) && hop.pLos < 0.5)
      warnings.push(`The best position’s hop to the ${name} is probably blocked.`)
  }
  if (request.score === 'rate' && !isDraft && model.radio.txPowerDbm === null) {
    warnings.push(
      'The survey states no transmit power. Unless it holds gain or path loss, the rates are not to be trusted.',
    )
  }
  return warnings
}

/**
 * Ranks relay positions: a sweep of the airspace, then a climb from its best distinct points with the UAV's drift
 * counted, which moves them back from the edges of shadows.
 */
export async function placeRelay(
  model: Model,
  survey: Links | null,
  request: PlaceRequest,
  context: WorkContext,
): Promise<Placement> {
  const ues = servedUes(request, model.heights)
  checkNearSurvey(model.bounds, [request.base], 'The base station')
  checkNearSurvey(model.bounds, ues, 'A UE')
  const airspace = createAirspace(request, {
    heights: model.heights,
    terrain: terrainOf(model),
    survey,
    bounds: request.bounds ?? searchBounds(model.bounds, [request.base, ...ues]),
    driftM: request.hoverToleranceM,
  })
  const { minAltitudeM, maxAltitudeM, uavEnd } = airspace
  const onAll = { model, request, ues, uavEnd, drift: driftOf(request.hoverToleranceM) }
  const onSome = { ...onAll, ues: evenSample(ues, SEARCH_UES[isTraced(model) ? 'traced' : 'usual']) }

  const { scored, scoreMap } = await sweep(onSome, airspace, partOf(context, 0, 0.5))
  const { cellM } = scoreMap.grid
  const apartM = Math.max(10, 2 * cellM, longerSideM(airspace.bounds) / 20)
  const shortlist = await scorePositions(onSome, bestApart(scored, SHORTLIST, 1.5 * cellM), partOf(context, 0.5, 0.55))
  const seeds = bestApart(shortlist, request.candidates + 3, apartM)
  // Runners-up from the sweep stand in where several climbs end on one summit.
  const spares = bestApart(scored, 3 * request.candidates, apartM)
  let found: Scored[] = await climb(onSome, airspace, { positions: seeds, stepM: cellM }, partOf(context, 0.55, 0.8))
  found = await scorePositions(onAll, [...found, ...spares], partOf(context, 0.8, 0.85))
  const missed = new Set(found.map(({ worstUe }) => ues[worstUe]).filter((ue) => !onSome.ues.includes(ue)))
  if (missed.size > 0 && request.score !== 'coverage') {
    const starts = { positions: bestApart(found, request.candidates, apartM), stepM: 2 * cellM }
    const again = await climb(
      { ...onSome, ues: [...onSome.ues, ...missed] },
      airspace,
      starts,
      partOf(context, 0.85, 1),
    )
    found.push(...(await scorePositions(onAll, again, partOf(context, 1, 1))))
  }

  const candidates = bestApart(found, request.candidates, apartM).map(({ x, y, z, score, worstUe }) => {
    const hops = createPredictor(model)(uavLinks([{ x, y, z }], [request.base, ues[worstUe]], uavEnd))
    return { x, y, z, score, backhaul: hopOf(hops, 0), access: hopOf(hops, 1), worstUe }
  })
  const warnings = [...airspace.warnings, ...cautions(model, request, candidates[0])]
  return { request, candidates, ues, minAltitudeM, maxAltitudeM, scoreMap, warnings }
}
