import { defineKernel, type WorkContext } from '../common/context'
import { deriveSeed } from '../common/random'
import type { Ensemble } from '../obstacles/ensemble'
import { type ChainTask, emptyEnsemble, type ObstacleSettings, runChain, toEnsemble } from '../obstacles/schedule'
import { weighRays } from '../obstacles/site'
import type { Learner, Study } from './study'

export const chainKernel = defineKernel('chain', runChain)

/** Independent chains end in different local optima, and their disagreement is much of the map's uncertainty. */
const CHAINS = 6

export interface Sampled {
  /** One for each learner. */
  ensembles: Ensemble[]
  /** Every chain's last boxes, to go on from. */
  ends: Float32Array[]
}

/** Stage 2. Each learner gets a chain from each of `starts`, or else its share of `CHAINS` from nothing. */
export async function sampleObstacles(
  { site, whole, seed }: Study,
  learners: Learner[],
  { settings, starts }: { settings: ObstacleSettings; starts?: Float32Array[] },
  context: WorkContext,
): Promise<Sampled> {
  if (whole.classes.only) return { ensembles: learners.map(() => emptyEnsemble(site)), ends: [] }
  const from = starts ?? Array<null>(Math.ceil(CHAINS / learners.length)).fill(null)
  const tasks = learners.flatMap(({ rows, classes }, learner) => {
    const weights = weighRays(site, rows, classes.logOdds)
    const learnerSeed = deriveSeed(seed, starts ? 0 : 1 + learner)
    return from.map((start, i): ChainTask => ({
      site,
      weights,
      settings,
      length: 'full',
      start,
      seed: deriveSeed(learnerSeed, i),
    }))
  })
  const chains = await context.map(chainKernel, tasks)
  return {
    ensembles: learners.map((_, i) => toEnsemble(site, chains.slice(i * from.length, (i + 1) * from.length).flat())),
    ends: chains.map((samples) => samples[samples.length - 1].boxes),
  }
}
