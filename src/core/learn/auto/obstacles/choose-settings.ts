import { indicesWhere, takeRows } from '../../../common/arrays'
import { defineKernel, type WorkContext } from '../../../common/context'
import { mean, sigmoid } from '../../../common/math'
import { deriveSeed } from '../../../common/random'
import { takeLinks } from '../../../world/links'
import type { Links } from '../../../world/types'
import { type ChainTask, expectedCount, type ObstacleSettings, runChain, toEnsemble } from './schedule'
import { type RayLayout, weighRays } from './layout'
import { dot } from '../../../common/regress/linear'
import { fitGate, gateDesign, traceGate } from './gate'
import type { Classes } from '../evidence/classes'
import type { FitInput, TrainingSet } from '../stage'

const SIZES_M = [10, 20, 40, 80, 160, 320, 640]
const USUAL_SIZE_M = 20
/** More obstacles than this can't be sampled in reasonable time, nor placed by few links each. */
const MOST_OBSTACLES = 2000
/** Fits and maps slow down with the count, so more than this must show their worth. */
const USUAL_OBSTACLES = 300
/** A gain in log-likelihood per link that is too small to show in the predictions. */
const TRIFLE = 0.01
const LEAST_LINKS_PER_OBSTACLE = 10
const WEAK_TRUST = 0.3
const SCORED_LINKS = 6000

/** A small survey's pilots are cheap and noisy, so each pools this many chains. */
const SMALL_PILOT_CHAINS = 2

interface PilotTask {
  chains: ChainTask[]
  links: Links
  logOdds: Float32Array
}

/** Short chains, and how much likelier their map makes each held-out link's measurement. */
export const pilotKernel = defineKernel('pilot', ({ chains, links, logOdds }: PilotTask) => {
  const ensemble = toEnsemble(chains[0].layout, chains.flatMap(runChain))
  const design = gateDesign({ gate: traceGate({ ensemble, terrain: chains[0].layout.terrain, links }) })
  const gate = fitGate(design, logOdds)
  return logOdds.map((own, link) => {
    const prior = sigmoid(dot(design, link, gate))
    return Math.log(prior * sigmoid(own) + (1 - prior) * sigmoid(-own))
  })
})

/** The mean gain of `scores` over `usual`, less two standard errors: a pilot is noisy, so it must win clearly. */
function sureGain(scores: Float32Array, usual: Float32Array): number {
  const gains = scores.map((score, link) => score - usual[link])
  const gain = mean(gains)
  return gain - 2 * Math.sqrt(mean(gains.map((each) => (each - gain) ** 2)) / gains.length)
}

/** The obstacle sizes worth trying, with the usual one first. */
function sizesToTry(layout: RayLayout, links: Links): number[] {
  const most = Math.min(MOST_OBSTACLES, Math.max(40, links.count / LEAST_LINKS_PER_OBSTACLE))
  const sizesM = SIZES_M.filter((sizeM) => expectedCount(layout, sizeM) <= most).slice(0, 3)
  if (sizesM.length === 0) return [Math.ceil(SIZES_M[0] * Math.sqrt(expectedCount(layout, SIZES_M[0]) / most))]
  const isUsual = (sizeM: number): boolean => sizeM >= USUAL_SIZE_M && expectedCount(layout, sizeM) <= USUAL_OBSTACLES
  const usualM = sizesM.find(isUsual) ?? sizesM[sizesM.length - 1]
  return [usualM, ...sizesM.filter((sizeM) => sizeM !== usualM)]
}

/** Tries obstacle sizes and prior strengths on the first fold, and scores each on the links that it left out. */
export async function chooseSettings(
  layout: RayLayout,
  { rows, only, logOdds }: TrainingSet & Classes,
  { links, cellM, seed }: FitInput,
  context: WorkContext,
): Promise<ObstacleSettings> {
  const settingsFor = (sizeM: number, trust = 1): ObstacleSettings => ({ sizeM, cellM: cellM ?? sizeM / 10, trust })
  if (only) return settingsFor(USUAL_SIZE_M)
  const [usual, ...others] = sizesToTry(layout, links).map((sizeM) => settingsFor(sizeM))
  const rivals = [...others, settingsFor(usual.sizeM, WEAK_TRUST)]

  const trained = new Uint8Array(links.count)
  for (const link of rows) trained[link] = 1
  const leftOut = indicesWhere(links.count, (link) => trained[link] === 0)
  const scored = leftOut.filter((_, i) => i % Math.ceil(leftOut.length / SCORED_LINKS) === 0)
  const test = { links: takeLinks(links, scored), logOdds: takeRows(logOdds, scored) }
  const chain = { layout, weights: weighRays(layout, rows, logOdds), length: 'pilot', start: null } as const
  const chainCount = links.count < 2 * SCORED_LINKS ? SMALL_PILOT_CHAINS : 1
  // The usual settings run twice, or one unlucky run of them would let any rival win.
  const [first, second, ...scores] = await context.map(
    pilotKernel,
    [usual, usual, ...rivals].map((settings, run) => ({
      ...test,
      chains: Array.from({ length: chainCount }, (_, i) => ({
        ...chain,
        settings,
        seed: deriveSeed(seed, run * chainCount + i),
      })),
    })),
  )
  const gains = scores.map((each) => Math.min(sureGain(each, first), sureGain(each, second)))
  const best = Math.max(...gains)
  return best > TRIFLE ? rivals[gains.indexOf(best)] : usual
}
