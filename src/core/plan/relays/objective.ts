import { mean } from '../../common/math'
import type { Point3 } from '../../world/types'
import { holds } from '../hops'
import type { PlacementScore } from '../types'
import type { Sample } from './sampler'

const TIE_BREAK_PER_DB = 1e-4
/** No one relay of several may raise the worst UE by itself, so the others' mean shows the search its way. */
const MEAN_WEIGHT = 0.25

const COLUMNS = { gain: 'gainDb', rate: 'rateMbps', coverage: 'chance', served: 'promise' } as const

/** The chance that a UE is reached directly or through a relay, whose paths share no ground but the UE's own. */
export const eitherChance = (direct: number, relayed: number): number => 1 - (1 - direct) * (1 - relayed)

export interface Objective {
  /** Whether the score is a share of the UEs, and not that of the worst. */
  isShare: boolean
  /** How well off each UE is through its best relay of some. */
  ueScores(relays: readonly Sample[]): number[]
  scoreOf(relays: readonly Sample[]): number
  /**
   * What a position is ranked by as one more relay beside some others: the score of them all, smoothed, with ties (every UE
   * covered, or none) going to the stronger hops.
   */
  meritBeside(others: readonly Sample[]): (sample: Sample) => number
}

/** `directChances` are those of the UEs' own links to the base. */
export function createObjective(score: PlacementScore, directChances: readonly number[]): Objective {
  const column = COLUMNS[score]
  const isShare = score === 'coverage' || score === 'served'
  // The direct link is the least surveyed, so a relay that backs it up still counts for something.
  const directPromises = directChances.map((chance) => (Number(holds(chance)) + chance) / 2)
  const ueScore = (value: number, ue: number): number =>
    isShare ? 100 * (score === 'served' ? eitherChance(directPromises[ue], value) : value) : value
  const bestOf = (relays: readonly Sample[], of: Exclude<keyof Sample, keyof Point3>): number[] =>
    directChances.map((_, ue) => Math.max(...relays.map((relay) => relay[of][ue])))
  const ueScores = (relays: readonly Sample[]): number[] => bestOf(relays, column).map(ueScore)
  return {
    isShare,
    ueScores,
    scoreOf(relays) {
      if (score !== 'served') return isShare ? mean(ueScores(relays)) : Math.min(...ueScores(relays))
      return 100 * mean(bestOf(relays, 'served').map((served, ue) => Number(served === 1 || holds(directChances[ue]))))
    },
    meritBeside(others) {
      const [held, heldDb] = [bestOf(others, column), bestOf(others, 'gainDb')]
      return ({ [column]: values, gainDb }) => {
        let [sum, worst, sumDb, worstDb] = [0, Infinity, 0, Infinity]
        for (let ue = 0; ue < held.length; ue++) {
          const value = ueScore(Math.max(held[ue], values[ue]), ue)
          const db = Math.max(heldDb[ue], gainDb[ue])
          sum += value
          sumDb += db
          worst = Math.min(worst, value)
          worstDb = Math.min(worstDb, db)
        }
        const weight = others.length > 0 ? MEAN_WEIGHT / held.length : 0
        return (isShare ? sum / held.length : worst + weight * sum) + TIE_BREAK_PER_DB * (worstDb + weight * sumDb)
      }
    },
  }
}
