import { clamp } from '../../common/math'
import { isTraced } from '../../model/terrain'
import type { Point3 } from '../../world/types'
import type { Airspace } from '../airspace'
import type { Site } from '../maps/types'
import type { Placement } from '../results'
import { evenSample } from '../served-ues'
import type { PlacementScore } from '../types'
import { createObjective, type Objective } from './objective'
import { createSampler, type Sample, type Sampling } from './sampler'
import { latticeOver, ringAround, scoreMapOf, SWEEP_LEVELS } from './sweep'
import { bestBeside, canJoin, chooseTeam, without, type TeamRules } from './teams'

/** The search scores at most this many UEs, and those it finds it has missed; results are scored on all. */
const SEARCH_UES = { usual: 64, traced: 24 }
/** The share of the first pass's positions that each finer pass looks around. */
const ZOOM_SHARE = 0.08
const MOST_CLIMB_ROUNDS = 16

/** How hard a search works at each relay. */
export interface Effort {
  /** The best distinct positions of the sweep that are scored with the drift. */
  shortlist: number
  /** How many of those are climbed from, and down to what step. */
  climbs: number
  finestStepM: number
}

export interface Search {
  cellM: number
  scoreMap: Placement['scoreMap']
  /** For the UEs that the search scores. */
  objectiveOf(score: PlacementScore): Objective
  /** Relays that are good together with the drift counted, which moves them back from the edges of shadows. */
  findTeam(rules: TeamRules, count: number, effort: Effort, begun?: readonly Sample[]): Promise<Sample[]>
  /** The same positions for every UE. */
  onAllUes(team: readonly Point3[]): Promise<Sample[]>
}

/** Sweeps the airspace from coarse to fine. `directChances` are those of the UEs' own links to the base. */
export async function startSearch(
  sampling: Sampling,
  airspace: Airspace,
  ues: readonly Site[],
  directChances: readonly number[],
): Promise<Search> {
  const { model, request, context } = sampling
  const { relays, separationM, hoverToleranceM, score } = request
  const chosen = evenSample([...ues.keys()], SEARCH_UES[isTraced(model) ? 'traced' : 'usual'])
  const some = chosen.map((ue) => ues[ue])
  const isSampled = some.length < ues.length
  const still = createSampler(sampling, some, 0)
  const objectiveOf = (name: PlacementScore): Objective =>
    createObjective(
      name,
      chosen.map((ue) => directChances[ue]),
    )

  /** The best positions for each relay of the best team so far. */
  function leaders(count: number, apartM: number): { others: Sample[]; best: Sample[] }[] {
    const [rules, pool] = [{ objective: objectiveOf(score), separationM }, still.known()]
    return chooseTeam(rules, pool, relays).map((_, slot, team) => {
      const others = without(team, slot)
      return { others, best: bestBeside(rules, pool, others, count, apartM) }
    })
  }

  const onAll = { sampler: createSampler(sampling, ues, 0), objective: createObjective(score, directChances) }
  /** The worst UE may not be among those scored. Where it isn't at the leading positions, it is added. */
  async function addMissedUes(apartM: number): Promise<void> {
    if (!isSampled || onAll.objective.isShare) return
    const missed = new Set<number>()
    for (const { others, best } of leaders(Math.ceil(6 / relays), apartM)) {
      for (const sample of best) {
        const scores = onAll.objective.ueScores(await onAll.sampler.sample([...others, sample]))
        missed.add(scores.indexOf(Math.min(...scores)))
      }
    }
    const pool = still.known()
    const added = [...missed].filter((ue) => !chosen.includes(ue))
    chosen.push(...added)
    some.push(...added.map((ue) => ues[ue]))
    await still.sample(pool)
  }

  const lattice = latticeOver(airspace, some.length + 1)
  const { cellM } = lattice.grid
  context.progress(0, 'Scoring relay positions')
  await still.sample(lattice.first)
  await addMissedUes(lattice.stride * cellM)
  for (let stride = lattice.stride / 2; stride >= 1; stride /= 2) {
    context.progress(1 - stride / 4, 'Looking closer at the best')
    const around = leaders(Math.ceil((ZOOM_SHARE * lattice.first.length) / Math.sqrt(relays)), 0)
    const finer = around.flatMap(({ best }) => best.flatMap((sample) => ringAround(sample, stride * cellM)))
    await still.sample(finer.filter(airspace.allows))
    await addMissedUes(stride * cellM)
  }
  const pool = still.known()
  const { scoreOf } = objectiveOf(score)
  const scored = pool.map((sample) => ({ ...sample, score: scoreOf([sample]) }))
  const drifting = hoverToleranceM > 0 ? createSampler(sampling, some, hoverToleranceM) : still

  /** Pattern search: move to the best neighbour, or halve the step where none is better. */
  async function climb(rules: TeamRules, others: Sample[], from: Sample, finestStepM: number): Promise<Sample> {
    const { minAltitudeM, maxAltitudeM } = airspace
    const meritOf = rules.objective.meritBeside(others)
    // Altitudes are swept more coarsely than the ground, so their steps are longer.
    const riseFactor = Math.max(1, (maxAltitudeM - minAltitudeM) / (2 * SWEEP_LEVELS) / cellM)
    let best = from
    for (let round = 0, stepM = cellM; round < MOST_CLIMB_ROUNDS && stepM >= finestStepM; round++) {
      const here = best
      const rises = [1, -1].map((up): Point3 => {
        return { x: here.x, y: here.y, z: clamp(here.z + up * riseFactor * stepM, minAltitudeM, maxAltitudeM) }
      })
      const moves = [...ringAround(here, stepM), ...rises].filter(
        (to) => canJoin(rules, others, to) && airspace.allows(to),
      )
      const tried = await drifting.sample(moves, (atBest) => meritOf(atBest) > meritOf(here))
      ;[best] = bestBeside(rules, [here, ...tried], others)
      if (best === here) stepM /= 2
    }
    return best
  }

  return {
    cellM,
    scoreMap: scoreMapOf(lattice, scored),
    objectiveOf,
    onAllUes: (isSampled ? createSampler(sampling, ues, hoverToleranceM) : drifting).sample,
    async findTeam(rules, count, { shortlist, climbs, finestStepM }, begun = []) {
      const team = await drifting.sample(chooseTeam(rules, pool, count, begun))
      for (let slot = 0; slot < team.length; slot++) {
        const others = without(team, slot)
        await drifting.sample(bestBeside(rules, pool, others, shortlist, 1.5 * cellM))
        // What was climbed for an earlier team is among these, at no cost.
        const starts = bestBeside(rules, drifting.known(), others, Math.max(1, climbs), 3 * cellM)
        const summits: Sample[] = []
        for (const start of starts) summits.push(climbs > 0 ? await climb(rules, others, start, finestStepM) : start)
        ;[team[slot]] = bestBeside(rules, summits, others)
      }
      return team
    },
  }
}
