import { chunkRanges } from '../../common/arrays'
import { quietly, type WorkContext } from '../../common/context'
import type { Model } from '../../model/model'
import { predictLinks } from '../../model/predictor'
import type { Point3 } from '../../world/types'
import { createOutcomes, expectedWeaker, holds, PERFECT_HOP, type HopOutcomes } from '../hops'
import { LINKS_PER_BATCH } from '../maps/pixels'
import { uavLinks } from '../maps/site-links'
import type { Site } from '../maps/types'
import type { PlaceRequest } from '../types'

/** What one relay position gives each UE over its two hops, averaged over the drift. */
export interface Sample extends Point3 {
  /** Of the weaker hop. */
  gainDb: number[]
  rateMbps: number[]
  /** That both hops reach the threshold. */
  chance: number[]
  /** 1 where both hops hold at the position itself. */
  served: number[]
  /** What the search raises for that: mostly `meanChance`, and `chance` so that wider margins win. */
  promise: number[]
}

const DRIFT_DIRECTIONS = 6
const CHANCE_WEIGHT = 0.05
/** A relay whose hop to the base fails serves nobody. It keeps this much, so that a search can still find its way out. */
const NO_BACKHAUL_WORTH = 0.1

/** Where a hovering UAV may really be: at its position, on a ring about it, or below it, where shadows deepen. */
function driftOf(toleranceM: number): Point3[] {
  const still = { x: 0, y: 0, z: 0 }
  if (toleranceM === 0) return [still]
  const angles = Array.from({ length: DRIFT_DIRECTIONS }, (_, i) => (2 * Math.PI * i) / DRIFT_DIRECTIONS)
  const ring = angles.map((angle) => ({ x: toleranceM * Math.cos(angle), y: toleranceM * Math.sin(angle), z: 0 }))
  return [still, ...ring, { ...still, z: -toleranceM }]
}

export interface Sampling {
  model: Model
  request: PlaceRequest
  uavEnd: 'tx' | 'rx'
  context: WorkContext
}

export interface Sampler {
  /**
   * Predicts what isn't known yet. The hop to the base comes first: `mayWin` is shown what a position would give with
   * perfect hops to the UEs, and one that it refuses is left out with those hops unpredicted.
   */
  sample(positions: readonly Point3[], mayWin?: (atBest: Sample) => boolean): Promise<Sample[]>
  /** Every position sampled so far. */
  known(): Sample[]
}

/** Each link is predicted once, for every relay and count of relays. `ues` may grow; sample again to fill them in. */
export function createSampler(
  { model, request, uavEnd, context }: Sampling,
  ues: readonly Site[],
  toleranceM: number,
): Sampler {
  const drift = driftOf(toleranceM)
  const outcomesOf = createOutcomes(request, model.radio.txPowerDbm ?? 0)
  type Entry = { sample: Sample; backhaul: HopOutcomes[] }
  const entries = new Map<string, Entry>()

  /** Calls `take` for each entry and end in turn, with that hop at each point of the drift. */
  async function predict(some: Entry[], ends: Site[], take: (entry: Entry, hop: HopOutcomes[]) => void): Promise<void> {
    for (const { start, end } of chunkRanges(some.length, Math.ceil(LINKS_PER_BATCH / (drift.length * ends.length)))) {
      const batch = some.slice(start, end)
      const uavs = batch.flatMap(({ sample: { x, y, z } }) =>
        drift.map((by) => ({ x: x + by.x, y: y + by.y, z: z + by.z })),
      )
      const outcomesAt = outcomesOf(await predictLinks(model, uavLinks(uavs, ends, uavEnd), quietly(context)))
      batch.forEach((entry, i) => {
        for (let at = 0; at < ends.length; at++)
          take(
            entry,
            drift.map((_, by) => outcomesAt((i * drift.length + by) * ends.length + at)),
          )
      })
    }
  }

  function addUe(sample: Sample, backhaul: HopOutcomes[], access: HopOutcomes[]): void {
    let [gainDb, rateMbps, chance, meanChance] = [0, 0, 0, 0]
    backhaul.forEach((hop, by) => {
      gainDb += expectedWeaker(hop, access[by], 'gainDb')
      rateMbps += expectedWeaker(hop, access[by], 'rateMbps')
      chance += hop.chance * access[by].chance
      meanChance += hop.meanChance * access[by].meanChance
    })
    sample.gainDb.push(gainDb / drift.length)
    sample.rateMbps.push(rateMbps / drift.length)
    sample.chance.push(chance / drift.length)
    sample.served.push(Number(holds(backhaul[0].chance) && holds(access[0].chance)))
    const worth = holds(backhaul[0].chance) ? 1 : NO_BACKHAUL_WORTH
    sample.promise.push((worth * (meanChance + CHANCE_WEIGHT * (chance - meanChance))) / drift.length)
  }

  const blank = ({ x, y, z }: Point3): Sample => ({
    x,
    y,
    z,
    gainDb: [],
    rateMbps: [],
    chance: [],
    served: [],
    promise: [],
  })

  function atBest({ sample, backhaul }: Entry): Sample {
    const best = blank(sample)
    const perfect = drift.map(() => PERFECT_HOP)
    ues.forEach(() => addUe(best, backhaul, perfect))
    return best
  }

  return {
    async sample(positions, mayWin) {
      const asked = positions.map((position) => {
        const key = [position.x, position.y, position.z].map((metres) => Math.round(1000 * metres)).join()
        const entry = entries.get(key) ?? { sample: blank(position), backhaul: [] }
        entries.set(key, entry)
        return entry
      })
      const unseen = [...new Set(asked)].filter(({ backhaul }) => backhaul.length === 0)
      await predict(unseen, [request.base], (entry, hop) => (entry.backhaul = hop))
      const kept = mayWin ? asked.filter((entry) => mayWin(atBest(entry))) : asked
      const distinct = [...new Set(kept)]
      const filled = distinct.map(({ sample }) => sample.chance.length)
      for (const count of new Set(filled.filter((count) => count < ues.length))) {
        const some = distinct.filter((_, i) => filled[i] === count)
        await predict(some, ues.slice(count), ({ sample, backhaul }, hop) => addUe(sample, backhaul, hop))
      }
      return kept.map(({ sample }) => sample)
    },
    known: () => [...entries.values()].map(({ sample }) => sample).filter(({ chance }) => chance.length === ues.length),
  }
}
