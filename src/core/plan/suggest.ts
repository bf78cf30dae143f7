import { partOf, type WorkContext } from '../common/context'
import { createRng, shuffledIndices } from '../common/random'
import { lengthText } from '../common/text'
import type { Model } from '../model/model'
import { isTraced, terrainOf } from '../model/terrain'
import { centreOf, gridOver, overlapOf, padBounds } from '../world/grid'
import { pointAt } from '../world/links'
import type { Bounds, Links, Point3 } from '../world/types'
import { areaM2Of, boundsAround, centreOfCell, checkNearSurvey, cornersOf, longerSideM } from './maps/extent'
import { uavLinks } from './maps/site-links'
import { DEFAULT_UE_HEIGHT_M } from './maps/types'
import { predictLinks } from '../model/predictor'
import { allowsLeg, alongLeg, altitudeLevels, createAirspace, nowhereToFly, type Airspace } from './airspace'
import { createDoubt, type Doubt } from './doubt'
import { flyingOrder } from './route'
import { evenSample, sampleAreas } from './served-ues'
import type { Suggestion, SuggestRequest } from './types'

const POSITIONS = 700
const UES = 300
const TRACED_UES = 60
const LEVELS = 3
const MIN_AREA_M2 = 2500
/** A first flight stays this near its start or its UEs: about as far as a pilot can see a small UAV. */
const FIRST_REACH_M = 500

/** A draft may cover a whole city, or a whole tile of terrain. */
function firstFlightArea(drafted: Bounds, { ues, start }: SuggestRequest): Bounds {
  const near = boundsAround(ues.length > 0 ? ues : [start ?? centreOf(drafted)], FIRST_REACH_M)
  return overlapOf(near, drafted) ?? near
}

/** The ends the flight will measure to: those given, or the survey's, or failing both the open ground. */
function listeningUes(model: Model, survey: Links | null, request: SuggestRequest, airspace: Airspace): Point3[] {
  if (request.ues.length > 0) return evenSample(request.ues, UES)
  if (!survey || model.method === 'draft') {
    const rings = [cornersOf((model.method === 'draft' ? airspace : model).bounds).flatMap(({ x, y }) => [x, y])]
    return sampleAreas([{ rings }], DEFAULT_UE_HEIGHT_M, model.heights)
  }
  const lowEnds = airspace.uavEnd === 'tx' ? survey.rx : survey.tx
  const links = shuffledIndices(survey.count, createRng(model.settings.seed)).subarray(0, UES)
  return Array.from(links, (link) => pointAt(lowEnds, link))
}

function reachablePositions(airspace: Airspace): Point3[] {
  const { bounds } = airspace
  const levels = altitudeLevels(airspace, LEVELS)
  const cellM = Math.max(1, Math.sqrt((areaM2Of(bounds) * levels.length) / POSITIONS), longerSideM(bounds) / POSITIONS)
  const grid = gridOver(bounds, cellM)
  return Array.from({ length: grid.columns * grid.rows }, (_, cell) => centreOfCell(grid, cell))
    .flatMap(({ x, y }) => levels.map((z) => ({ x, y, z })))
    .filter(airspace.allows)
}

/** Greedy choice. Benefits only ever shrink, so a stale one is an upper bound and few need working out again. */
function choose(doubt: Doubt, positions: number, count: number): { position: number; benefit: number }[] {
  const queue = Array.from({ length: positions }, (_, position) => ({ position, benefit: Infinity, round: -1 }))
  const chosen: { position: number; benefit: number }[] = []
  while (chosen.length < count && queue.length > 0) {
    const top = queue.reduce((a, b) => (b.benefit > a.benefit ? b : a))
    if (top.round < chosen.length) {
      Object.assign(top, { benefit: doubt.benefit(top.position), round: chosen.length })
      continue
    }
    doubt.measure(top.position)
    chosen.push(...queue.splice(queue.indexOf(top), 1))
  }
  return chosen
}

/** Over a valley, a straight leg is higher above the ground than either of its ends. */
function ceilingWarnings(airspace: Airspace, route: readonly Point3[]): string[] {
  const highestM = route.map((to, i) =>
    i === 0 ? 0 : [...alongLeg(airspace, route[i - 1], to)].reduce((mostM, { z }) => Math.max(mostM, z), 0),
  )
  const over = highestM.flatMap((z, i) => (z > airspace.maxAltitudeM + 1 ? [i + 1] : []))
  if (over.length === 0) return []
  return [
    `The straight way to waypoint ${over.join(', ')} passes the highest altitude, at up to ${Math.round(Math.max(...highestM))} m ` +
      'above the ground: have the UAV follow the terrain.',
  ]
}

/** The waypoints whose measurements would remove most of the map's uncertainty, in flying order. */
export async function suggestFlight(
  model: Model,
  survey: Links | null,
  request: SuggestRequest,
  context: WorkContext,
): Promise<Suggestion> {
  const { start, count } = request
  checkNearSurvey(model.bounds, request.ues, 'A UE')
  checkNearSurvey(model.bounds, start ? [start] : [], 'The start')
  const area = model.method === 'draft' ? firstFlightArea(model.bounds, request) : model.bounds
  // A survey along one straight road covers no area.
  const bounds = request.bounds ?? (areaM2Of(area) < MIN_AREA_M2 ? padBounds(area, 25) : area)
  const terrain = terrainOf(model)
  const airspace = createAirspace(request, { heights: model.heights, terrain, survey, bounds, driftM: 0 })
  const positions = reachablePositions(airspace)
  if (positions.length === 0) throw nowhereToFly(airspace)
  const ues = evenSample(listeningUes(model, survey, request, airspace), isTraced(model) ? TRACED_UES : UES)
  const links = uavLinks(positions, ues, airspace.uavEnd)
  const predicted = await predictLinks(model, links, partOf(context, 0, 0.7))

  context.progress(0.7, 'Choosing waypoints')
  const chosen = choose(createDoubt(model, links, predicted, positions.length), positions.length, count)
  const total = chosen.reduce((sum, { benefit }) => sum + benefit, 0)
  const ranked = chosen.map(({ position, benefit }, i) => ({
    ...positions[position],
    rank: i + 1,
    benefitShare: total > 0 ? benefit / total : 1 / chosen.length,
  }))
  // The UAV climbs at the start before it sets off, so the first leg is checked at its waypoint's altitude.
  const route = flyingOrder(
    ranked,
    start,
    (from, to) => allowsLeg(airspace, from === start ? { ...from, z: to.z } : from, to),
    terrain,
  )
  const unsafe = route.flatMap(({ legClear }, i) => (legClear ? [] : [i + 1]))

  const warnings = [...airspace.warnings]
  if (!request.bounds && areaM2Of(area) < 0.9 * areaM2Of(model.bounds)) {
    const where = request.ues.length > 0 ? 'around the UEs' : start ? 'around its start' : 'at the middle'
    warnings.push(
      `The draft is too large for one flight, which keeps to ${lengthText(longerSideM(area))} ${where}. ` +
        'For other ground, set its start or its bounds.',
    )
  }
  if (route.length < count) warnings.push(`The airspace has room for only ${route.length} distinct waypoints.`)
  if (unsafe.length > 0) {
    warnings.push(
      `The straight way to waypoint ${unsafe.join(', ')} meets ${terrain ? 'the ground, ' : ''}an obstacle or a no-fly zone: fly round or over it.`,
    )
  }
  warnings.push(...ceilingWarnings(airspace, route))
  if (total === 0) warnings.push('The model has no doubt left that a flight here could remove.')
  return {
    request,
    waypoints: route,
    lengthM: route.reduce((sum, { legM }) => sum + legM, 0),
    warnings,
  }
}
