import type { Point3 } from '../../world/types'
import { groundDistanceM } from '../distance'
import type { Objective } from './objective'
import type { Sample } from './sampler'

const MOST_SWAP_ROUNDS = 8

/** How relays that fly together are chosen. */
export interface TeamRules {
  objective: Objective
  separationM: number
  /** Rules out positions, such as those of an earlier candidate. */
  isBarred?(position: Point3): boolean
}

export const canJoin = ({ separationM, isBarred }: TeamRules, others: readonly Point3[], position: Point3): boolean =>
  others.every((other) => groundDistanceM(other, position) >= separationM) && !isBarred?.(position)

export const without = <T>(team: readonly T[], slot: number): T[] => team.filter((_, i) => i !== slot)

/** The best `count` of a pool as one more relay beside some others, at least `apartM` from each other, best first. */
export function bestBeside(
  rules: TeamRules,
  pool: readonly Sample[],
  others: readonly Sample[],
  count = 1,
  apartM = 0,
): Sample[] {
  const meritOf = rules.objective.meritBeside(others)
  const ranked = pool
    .filter((sample) => canJoin(rules, others, sample))
    .map((sample) => ({ sample, merit: meritOf(sample) }))
    .sort((a, b) => b.merit - a.merit)
  const kept: Sample[] = []
  for (const { sample } of ranked) {
    if (kept.length === count) break
    if (kept.every((other) => groundDistanceM(other, sample) >= apartM)) kept.push(sample)
  }
  return kept
}

/**
 * `count` relays from a pool, or as many as there is room for. Each is the best beside those before it, and then any is
 * swapped for a better one while there is one: a greedy first relay stands between groups that two would serve apart.
 */
export function chooseTeam(
  rules: TeamRules,
  pool: readonly Sample[],
  count: number,
  begun: readonly Sample[] = [],
): Sample[] {
  const team = [...begun]
  while (team.length < count) {
    const [next] = bestBeside(rules, pool, team)
    if (!next) break
    team.push(next)
  }
  for (let round = 0, swapped = team.length > 1; swapped && round < MOST_SWAP_ROUNDS; round++) {
    swapped = false
    team.forEach((own, slot) => {
      const others = without(team, slot)
      const [best] = bestBeside(rules, [own, ...pool], others)
      swapped ||= best !== own
      team[slot] = best
    })
  }
  return team
}
