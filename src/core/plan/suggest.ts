import { partOf, type WorkContext } from '../common/context'
import { InputError } from '../common/errors'
import { createRng, shuffledIndices } from '../common/random'
import { lengthText, plural } from '../common/text'
import type { Model } from '../model/model'
import { isTraced, terrainOf } from '../model/terrain'
import { cellCount, centreOf, gridOver, overlapOf, padBounds } from '../world/grid'
import { pointAt } from '../world/links'
import type { Bounds, Building, Links, Point3 } from '../world/types'
import { areaM2Of, boundsAround, centreOfCell, checkNearSurvey, cornersOf, longerSideM } from './maps/extent'
import { uavLinks } from './maps/site-links'
import { DEFAULT_UE_HEIGHT_M } from './maps/types'
import { predictLinks } from '../model/predictor'
import { altitudeLevels, createAirspace, nowhereToFly, type Airspace } from './airspace'
import { createDoubt, type Doubt } from './doubt'
import { createObstacles } from './obstacles'
import type { Suggestion } from './results'
import { createRouter, noRouteTo, unknownGroundWarnings } from './route/router'
import { takeOffAt, takeOffNear } from './route/take-off'
import { durationText, effortOf } from './route/timing'
import { planTour } from './route/tour'
import { flyingOrder } from './route/order'
import { distanceM } from './distance'
import { evenSample, sampleAreas } from './served-ues'
import type { SuggestRequest } from './types'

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
    return sampleAreas([{ rings }], DEFAULT_UE_HEIGHT_M, airspace.obstacles.isIndoors)
  }
  const lowEnds = airspace.uavEnd === 'tx' ? survey.rx : survey.tx
  const links = shuffledIndices(survey.count, createRng(model.settings.seed)).subarray(0, UES)
  return Array.from(links, (link) => pointAt(lowEnds, link))
}

function allowedPositions(airspace: Airspace): Point3[] {
  const { bounds } = airspace
  const levels = altitudeLevels(airspace, LEVELS)
  const cellM = Math.max(1, Math.sqrt((areaM2Of(bounds) * levels.length) / POSITIONS), longerSideM(bounds) / POSITIONS)
  const grid = gridOver(bounds, cellM)
  return Array.from({ length: cellCount(grid) }, (_, cell) => centreOfCell(grid, cell))
    .flatMap(({ x, y }) => levels.map((z) => ({ x, y, z })))
    .filter(airspace.allows)
}

interface Choice extends Point3 {
  benefit: number
}

/** Greedy choice. Benefits only ever shrink, so a stale one is an upper bound and few need working out again. */
function choose(doubt: Doubt, positions: Point3[], count: number, canFly: (to: Point3) => boolean): Choice[] {
  const queue = positions.map((_, position) => ({ position, benefit: Infinity, round: -1 }))
  const chosen: Choice[] = []
  while (chosen.length < count && queue.length > 0) {
    const top = queue.reduce((a, b) => (b.benefit > a.benefit ? b : a))
    if (top.round < chosen.length) {
      Object.assign(top, { benefit: doubt.benefit(top.position), round: chosen.length })
      continue
    }
    queue.splice(queue.indexOf(top), 1)
    if (!canFly(positions[top.position])) continue
    doubt.measure(top.position)
    chosen.push({ ...positions[top.position], benefit: top.benefit })
  }
  return chosen
}

/** Some of the choices in flying order, each with its place among them and the leg that reaches it. */
interface Flight extends Pick<Suggestion, 'route' | 'warnings'> {
  stops: (Choice & { choice: number; legM: number; legTurns: number | null })[]
}

/** Where no UAV can set off, the waypoints are still worth having, in the order of straight legs. */
function unroutedFlight(chosen: Choice[], start: Point3, warnings: string[]): Flight {
  const straightM = (from = -1, to = -1): number => distanceM(chosen[from] ?? start, chosen[to] ?? start)
  const stops = flyingOrder([...chosen.keys()], straightM).map((choice, i, order) => ({
    ...chosen[choice],
    ...{ choice, legM: straightM(order[i - 1], choice), legTurns: null },
  }))
  return { stops, route: null, warnings }
}

/** `pick` chooses the waypoints among the positions that pass a test. */
function routedFlight(
  airspace: Airspace,
  takeOff: Point3,
  { count, dwellS, enduranceMin, speedMps }: SuggestRequest,
  pick: (canFly: (to: Point3) => boolean) => Choice[],
): Flight {
  const router = createRouter(airspace, [takeOff], speedMps)
  const enduranceS = 60 * (enduranceMin ?? Infinity)
  const isReached = router.reachFrom(takeOff)
  const passedOver = { cutOff: 0, far: 0 }
  const chosen = pick((to) => {
    const above = { ...takeOff, z: to.z }
    const isFar = router.timeS([takeOff, above, to, above, takeOff]) + dwellS > enduranceS
    const reason = !isReached(to) ? 'cutOff' : isFar ? 'far' : null
    if (reason) passedOver[reason]++
    return reason === null
  })
  if (chosen.length === 0 && passedOver.far === 0)
    return unroutedFlight(
      pick(() => true),
      takeOff,
      [noRouteTo('any waypoint', airspace)],
    )

  const tour = chosen.length > 0 ? planTour(router, { takeOff, stops: chosen, dwellS, enduranceS }) : null
  if (!tour || tour.order.length === 0) {
    throw new InputError(
      `No waypoint can be reached and left again within ${durationText(enduranceS)}. ` +
        'Give a longer endurance, a higher speed, a lower altitude or a nearer start.',
    )
  }
  const { order, legs, route } = tour
  const stops = order.map((choice, i) => {
    const points = legs[i] ?? [chosen[order[i - 1]] ?? takeOff, chosen[choice]]
    const legM = effortOf(points, airspace.terrain, speedMps).lengthM
    // The first leg begins with the climb.
    return { ...chosen[choice], choice, legM, legTurns: legs[i] && points.length - (i === 0 ? 3 : 2) }
  })
  const blocked = stops.flatMap(({ legTurns }, i) => (legTurns === null ? i + 1 : []))
  const isCutShort = order.length < chosen.length || passedOver.far > 0
  const warnings = [
    passedOver.cutOff > 0 && 'Part of the area has no clear route from the take-off, and gets no waypoint.',
    order.length < count &&
      (isCutShort
        ? `Only ${plural(order.length, 'waypoint')} of ${count} can be flown in ${durationText(enduranceS)}.`
        : `The airspace has room for only ${order.length} distinct waypoints.`),
    !route && noRouteTo(blocked.length > 0 ? `waypoint ${blocked.join(', ')}` : 'the landing', airspace),
  ].filter((warning) => warning !== false)
  return { stops, route, warnings: [...warnings, ...unknownGroundWarnings([route])] }
}

/** The waypoints whose measurements would remove most of the map's uncertainty, and a clear round trip through them. */
export async function suggestFlight(
  model: Model,
  survey: Links | null,
  request: SuggestRequest,
  context: WorkContext,
  buildings: readonly Building[] | null = null,
): Promise<Suggestion> {
  const { start, count } = request
  checkNearSurvey(model.bounds, request.ues, 'A UE')
  const area = model.method === 'draft' ? firstFlightArea(model.bounds, request) : model.bounds
  // A survey along one straight road covers no area.
  const bounds = request.bounds ?? (areaM2Of(area) < MIN_AREA_M2 ? padBounds(area, 25) : area)
  const terrain = terrainOf(model)
  const obstacles = createObstacles(model.heights, terrain, buildings)
  const airspace = createAirspace(request, { obstacles, terrain, survey, bounds, surveyed: model.bounds, driftM: 0 })
  const positions = allowedPositions(airspace)
  if (positions.length === 0) throw nowhereToFly(airspace)
  const ues = evenSample(listeningUes(model, survey, request, airspace), isTraced(model) ? TRACED_UES : UES)
  const links = uavLinks(positions, ues, airspace.uavEnd)
  const predicted = await predictLinks(model, links, partOf(context, 0, 0.7))

  context.progress(0.7, 'Choosing waypoints')
  const doubt = createDoubt(model, links, predicted, positions.length)
  const benefits = positions.map((_, position) => doubt.benefit(position))
  const best = positions[benefits.indexOf(Math.max(...benefits))]
  const takeOff = start ? takeOffAt(airspace, start) : takeOffNear(airspace, best, 'the best waypoint')
  const pick = (canFly: (to: Point3) => boolean): Choice[] => choose(doubt, positions, count, canFly)

  context.progress(0.85, 'Finding a clear route')
  const { stops, route, ...flight } = takeOff.at
    ? routedFlight(airspace, takeOff.at, request, pick)
    : unroutedFlight(
        pick(() => true),
        start ?? best,
        [],
      )
  const total = stops.reduce((sum, { benefit }) => sum + benefit, 0)
  const waypoints = stops.map(({ choice, benefit, ...stop }) => ({
    ...stop,
    legClear: stop.legTurns === 0,
    rank: stops.filter((other) => other.choice <= choice).length,
    benefitShare: total > 0 ? benefit / total : 1 / stops.length,
  }))

  const warnings = [...airspace.warnings, ...takeOff.warnings, ...flight.warnings]
  if (!request.bounds && areaM2Of(area) < 0.9 * areaM2Of(model.bounds)) {
    const where = request.ues.length > 0 ? 'around the UEs' : start ? 'around its start' : 'at the middle'
    warnings.push(
      `The draft is too large for one flight, which keeps to ${lengthText(longerSideM(area))} ${where}. ` +
        'For other ground, set its start or its bounds.',
    )
  }
  if (total === 0) warnings.push('The model has no doubt left that a flight here could remove.')
  return { request, waypoints, lengthM: stops.reduce((sum, { legM }) => sum + legM, 0), route, warnings }
}
