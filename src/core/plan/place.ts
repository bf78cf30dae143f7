import { partOf, type WorkContext } from '../common/context'
import { InputError } from '../common/errors'
import { plural } from '../common/text'
import type { Model } from '../model/model'
import { terrainOf } from '../model/terrain'
import { overlapOf } from '../world/grid'
import type { Bounds, Building, Links, Point3 } from '../world/types'
import { createAirspace, type Airspace } from './airspace'
import { groundDistanceM } from './distance'
import { boundsAround, checkNearSurvey, cornersOf, longerSideM } from './maps/extent'
import { createObstacles } from './obstacles'
import { candidateCautions, planCautions, relayName } from './relays/cautions'
import type { Sample } from './relays/sampler'
import { startSearch, type Effort, type Search } from './relays/search'
import { directLinks, judge, serviceOf } from './relays/verdict'
import { without } from './relays/teams'
import type { Candidate, Direct, Placement, Service } from './results'
import { createRouter, noRouteTo, unknownGroundWarnings, type Router } from './route/router'
import { takeOffAt, takeOffNear } from './route/take-off'
import { servedUes } from './served-ues'
import { MAX_RELAYS, type PlaceRequest } from './types'

/** Candidates are at least this far apart, and an eighth of the search area: nearer ones are one option. */
const LEAST_APART_M = 20
/** A relay that serves a smaller share more is not worth counting. */
const LEAST_GAIN = 0.005
/** With this few UEs, a position is cheap enough to climb from several. */
const FEW_UES = 8

/** The ground near the base and the UEs, but no further outside the survey than they are. */
function searchBounds(surveyed: Bounds, ends: readonly Point3[]): Bounds {
  const near = boundsAround(ends, Math.max(150, longerSideM(boundsAround(ends))))
  const known = boundsAround([...cornersOf(surveyed), ...cornersOf(boundsAround(ends, 10))])
  return overlapOf(near, known) ?? near
}

/** Teams of relays, of which each keeps away from where every earlier one has its most useful relay. */
async function findOptions(
  search: Search,
  { score, relays, separationM, candidates }: PlaceRequest,
  { apartM, isCheap }: { apartM: number; isCheap: boolean },
  context: WorkContext,
): Promise<Sample[][]> {
  const objective = search.objectiveOf(score)
  const taken: Point3[] = []
  const isBarred = (at: Point3): boolean => taken.some((other) => groundDistanceM(other, at) < apartM)
  const thorough: Effort = { shortlist: isCheap ? 40 : 12, climbs: isCheap ? 3 : 1, finestStepM: 0.5 }
  const quick: Effort = { shortlist: isCheap ? 8 : 4, climbs: Number(relays === 1), finestStepM: search.cellM / 2 }
  const teams: Sample[][] = []
  while (teams.length < candidates) {
    context.progress(teams.length / candidates, 'Refining the candidates')
    const team = await search.findTeam({ objective, separationM, isBarred }, relays, teams.length ? quick : thorough)
    if (team.length < relays && teams.length > 0) break
    if (team.length < relays) {
      throw new InputError(
        `Only ${plural(team.length, 'relay')} of ${relays} could be placed ${separationM} m apart in this airspace. ` +
          'Ask for fewer, or reduce the separation.',
      )
    }
    const scoreWithout = (relay: Sample): number => objective.scoreOf(without(team, team.indexOf(relay)))
    teams.push([...team].sort((a, b) => scoreWithout(a) - scoreWithout(b)))
    taken.push(teams[teams.length - 1][0])
  }
  return teams
}

/** What 0, 1, 2 … relays can serve, from the positions that the search has already scored. */
async function serviceByCount(
  search: Search,
  { score, relays, separationM }: PlaceRequest,
  { direct, planned }: { direct: Direct[]; planned: Sample[] },
): Promise<Service[]> {
  const rules = { objective: search.objectiveOf('served'), separationM }
  const services = [serviceOf(direct, [])]
  let team: Sample[] = []
  for (let count = 1; count <= MAX_RELAYS; count++) {
    const last = services[count - 1].servedShare
    if (count > relays && last > 1 - LEAST_GAIN) break
    // The plan itself stands for its own count, unless it was chosen for something else and serves fewer.
    const options = count === relays ? [planned] : []
    if (count !== relays || score !== 'served')
      options.push(await search.findTeam(rules, count, { shortlist: 3, climbs: 0, finestStepM: Infinity }, team))
    const served: Service[] = []
    for (const option of options) served.push(serviceOf(direct, await search.onAllUes(option)))
    const best = served.length > 1 && served[1].servedShare > served[0].servedShare ? 1 : 0
    team = options[best]
    if (team.length < count || (count > relays && served[best].servedShare < last + LEAST_GAIN)) break
    services.push(served[best])
  }
  return services
}

/** A candidate with the way to each of its relays, and warnings about those. */
function withRoutes(
  candidate: Candidate,
  rank: number,
  airspace: Airspace,
  router: Router,
  takeOff: Point3,
): Candidate {
  const relays = candidate.relays.map((relay, stop) => {
    const points = router.fromTakeOff(takeOff, relay)
    return { ...relay, route: points && router.join([{ points, stop }], 0) }
  })
  const cutOff = relays.flatMap(({ route }, relay) => (route ? [] : relayName(candidate, rank, relay)))
  const warnings = [
    ...(cutOff.length > 0 ? [noRouteTo(cutOff.join(' or '), airspace)] : []),
    ...unknownGroundWarnings(relays.map(({ route }) => route)),
  ]
  return { ...candidate, relays, warnings }
}

/** Ranks ways to place one relay or several, each with its verdict on every UE and a clear route to each relay. */
export async function placeRelay(
  model: Model,
  survey: Links | null,
  request: PlaceRequest,
  context: WorkContext,
  buildings: readonly Building[] | null = null,
): Promise<Placement> {
  const terrain = terrainOf(model)
  const obstacles = createObstacles(model.heights, terrain, buildings)
  const ues = servedUes(request, obstacles.isIndoors)
  checkNearSurvey(model.bounds, [request.base], 'The base station')
  checkNearSurvey(model.bounds, ues, 'A UE')
  const bounds = request.bounds ?? searchBounds(model.bounds, [request.base, ...ues])
  const driftM = request.hoverToleranceM
  const airspace = createAirspace(request, { obstacles, terrain, survey, bounds, surveyed: model.bounds, driftM })
  const { minAltitudeM, maxAltitudeM, uavEnd } = airspace

  const sampling = { model, request, uavEnd, context: partOf(context, 0, 0.5) }
  const direct = await directLinks(sampling, ues, obstacles)
  const directChances = direct.map(({ probability }) => probability)
  const search = await startSearch(sampling, airspace, ues, directChances)
  const spacing = { apartM: Math.max(LEAST_APART_M, longerSideM(bounds) / 8), isCheap: ues.length <= FEW_UES }
  const teams = await findOptions(search, request, spacing, partOf(context, 0.5, 0.8))

  context.progress(0.8, 'Judging every UE')
  const judged: { team: Sample[]; candidate: Candidate }[] = []
  for (const team of teams)
    judged.push({ team, candidate: await judge(sampling, ues, direct, await search.onAllUes(team)) })
  judged.sort(
    (a, b) => b.candidate.score - a.candidate.score || b.candidate.meanProbability - a.candidate.meanProbability,
  )

  context.progress(0.85, 'Counting the relays needed')
  const byRelayCount = await serviceByCount(search, request, { direct, planned: judged[0].team })
  const needed = byRelayCount.findIndex(({ servedShare }) => 100 * servedShare >= request.targetPercent - 1e-9)

  context.progress(0.95, 'Finding clear routes')
  const { start, base, speedMps } = request
  const takeOff = start ? takeOffAt(airspace, start) : takeOffNear(airspace, base, 'the base station')
  const router = createRouter(airspace, [takeOff.at ?? base], speedMps)
  const candidates = judged.map(({ candidate }, rank) => {
    const routed = takeOff.at ? withRoutes(candidate, rank, airspace, router, takeOff.at) : candidate
    return { ...routed, warnings: [...routed.warnings, ...candidateCautions(model, candidate, rank, obstacles)] }
  })
  const plan = { request, candidates, ues, direct }
  return {
    ...{ ...plan, byRelayCount, relaysNeeded: needed < 0 ? null : needed },
    ...{ minAltitudeM, maxAltitudeM, scoreMap: search.scoreMap },
    warnings: [
      ...airspace.warnings,
      ...planCautions(model, plan, obstacles),
      ...takeOff.warnings,
      ...candidates[0].warnings,
    ],
  }
}
