import { quietly } from '../../common/context'
import { mean } from '../../common/math'
import { predictLinks } from '../../model/predictor'
import { budgetOf, holds, marginOf } from '../hops'
import { uavLinks } from '../maps/site-links'
import type { Site } from '../maps/types'
import type { Obstacles } from '../obstacles'
import type { Candidate, Direct, Service } from '../results'
import { createObjective, eitherChance } from './objective'
import type { Sample, Sampling } from './sampler'

/** The base is taken to have the radio of the survey's high end, as the relay is. */
export async function directLinks(
  { model, request, uavEnd, context }: Sampling,
  ues: readonly Site[],
  obstacles: Obstacles,
): Promise<Direct[]> {
  const predicted = await predictLinks(model, uavLinks([request.base], ues, uavEnd), quietly(context))
  return ues.map((ue, link) => {
    const margin = marginOf(predicted, link, request.thresholdDbm)
    return { ...margin, served: holds(margin.probability), indoors: obstacles.isIndoors(ue) }
  })
}

const chancesOf = (direct: readonly Direct[], team: readonly Sample[]): number[] =>
  direct.map(({ probability }, ue) => eitherChance(probability, Math.max(0, ...team.map(({ chance }) => chance[ue]))))

const isServed = (direct: readonly Direct[], team: readonly Sample[], ue: number): boolean =>
  direct[ue].served || team.some(({ served }) => served[ue] === 1)

/** What some relays serve, or with none, what the base does. */
export function serviceOf(direct: readonly Direct[], team: readonly Sample[]): Service {
  const served = direct.filter((_, ue) => isServed(direct, team, ue)).length
  return { served, servedShare: served / direct.length, meanProbability: mean(chancesOf(direct, team)) }
}

/** A team's score and every UE's verdict, from samples of all the UEs. Its relays have no routes yet, and it has no warnings. */
export async function judge(
  { model, request, uavEnd, context }: Sampling,
  ues: readonly Site[],
  direct: readonly Direct[],
  team: readonly Sample[],
): Promise<Candidate> {
  const { thresholdDbm } = request
  const objective = createObjective(
    request.score,
    direct.map(({ probability }) => probability),
  )
  const predicted = await predictLinks(model, uavLinks(team, [request.base, ...ues], uavEnd), quietly(context))
  const linkOf = (relay: number, ue = -1): number => relay * (ues.length + 1) + ue + 1

  const verdicts = chancesOf(direct, team).map((probability, ue) => {
    // Where several relays are as sure, or as hopeless, the stronger hops decide.
    const merits = team.map(({ served, chance, gainDb }) => served[ue] + chance[ue] + 1e-6 * gainDb[ue])
    const relay = merits.indexOf(Math.max(...merits))
    return {
      relay,
      access: marginOf(predicted, linkOf(relay, ue), thresholdDbm),
      probability,
      served: isServed(direct, team, ue),
    }
  })
  const relays = team.map(({ x, y, z }, relay) => ({
    ...{ x, y, z, backhaul: budgetOf(predicted, linkOf(relay), thresholdDbm), route: null },
    serves: verdicts.filter((verdict, ue) => verdict.relay === relay && team[relay].served[ue] === 1).length,
  }))
  const scores = objective.ueScores(team).map((score, ue) => score + 1e-9 * team[verdicts[ue].relay].gainDb[ue])
  const worstUe = scores.indexOf(Math.min(...scores))
  const { relay } = verdicts[worstUe]
  const { x, y, z } = team[0]
  return {
    ...{ x, y, z, score: objective.scoreOf(team), worstUe, backhaul: relays[relay].backhaul },
    access: budgetOf(predicted, linkOf(relay, worstUe), thresholdDbm),
    ...serviceOf(direct, team),
    relays,
    verdicts,
    warnings: [],
  }
}
