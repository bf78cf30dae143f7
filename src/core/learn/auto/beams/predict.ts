import { rankLargest } from '../../../common/math'
import type { BeamPattern } from '../../../radio/beams'
import type { Links } from '../../../world/types'
import { type BeamPredictor, DirectBeams } from '../../rsrp'
import { type BeamMap, type OutcomeBeams, RECORD, RECORD_WIDTH, respond } from './beam-map'
import { allocateNeighbourhood, BeamNeighbours, weightOf } from './neighbours'

/** An outcome less likely than this is not worth a search. */
const LEAST_CHANCE = 0.01
/** Nor is a neighbour with less than this share of the weight worth aiming at. */
const LEAST_SHARE = 0.003

/**
 * Each beam's expected level under the strongest. Levels are mixed in dB, since the beam that is highest then loses
 * least on average.
 */
export class MappedBeams implements BeamPredictor {
  bestBeam = -1
  losGainDb = NaN
  nlosGainDb = NaN
  readonly levelsDb: Float64Array
  private readonly direct: DirectBeams
  private readonly finders: Map<OutcomeBeams, BeamNeighbours>
  private readonly near = allocateNeighbourhood()
  private readonly weights = new Float64Array(this.near.ids.length)
  private readonly suggestedDb: Float64Array
  private readonly best = new Int16Array(1)

  constructor(
    private readonly map: BeamMap,
    pattern: BeamPattern,
  ) {
    this.direct = new DirectBeams(pattern)
    this.levelsDb = new Float64Array(pattern.beamCount)
    this.suggestedDb = new Float64Array(pattern.beamCount)
    this.finders = new Map(
      [map.los, map.nlos].flatMap((outcome) =>
        outcome.neighbours ? [[outcome, new BeamNeighbours(map.layout, pattern, outcome.neighbours)]] : [],
      ),
    )
  }

  read(links: Links, link: number, pLos: number, wantsLevels: boolean): void {
    const { map, direct } = this
    const isDirect = !wantsLevels && this.finders.size === 0
    direct.read(links, link, pLos, !isDirect)
    this.bestBeam = direct.bestBeam
    if (!isDirect) this.levelsDb.fill(0)
    this.losGainDb = direct.losGainDb + (isDirect ? map.los.excessDb : this.add(map.los, pLos, links, link))
    this.nlosGainDb = direct.nlosGainDb + (isDirect ? map.nlos.excessDb : this.add(map.nlos, 1 - pLos, links, link))
    if (isDirect) return
    rankLargest(this.levelsDb, this.best)
    this.bestBeam = this.best[0]
  }

  /** Adds an outcome's levels, and returns its excess gain. */
  private add(outcome: OutcomeBeams, chance: number, links: Links, link: number): number {
    const { near, weights, suggestedDb, levelsDb } = this
    const addSuggested = (share: number): void => {
      for (let beam = 0; beam < levelsDb.length; beam++) levelsDb[beam] += chance * share * suggestedDb[beam]
    }
    let left = 1
    let excessDb = 0
    const finder = this.finders.get(outcome)
    if (finder && outcome.neighbours && chance >= LEAST_CHANCE) {
      const { weighing, records } = outcome.neighbours
      finder.find(links, link, near)
      let total = weighing.direct
      for (let i = 0; i < near.count; i++) total += weights[i] = weightOf(near, i, weighing)
      for (let i = 0; i < near.count; i++) {
        const share = weights[i] / total
        if (share < LEAST_SHARE) continue
        finder.suggest(links, link, near, i, suggestedDb)
        addSuggested(share)
        excessDb +=
          share * (near.gaps[4 * i + 3] ? outcome.excessDb : records[near.ids[i] * RECORD_WIDTH + RECORD.excessDb])
        left -= share
      }
    }
    suggestedDb.set(this.direct.levelsDb)
    respond(outcome.responseDb, suggestedDb)
    addSuggested(left)
    return excessDb + left * outcome.excessDb
  }
}
