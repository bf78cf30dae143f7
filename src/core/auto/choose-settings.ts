import { indicesWhere, takeRows } from '../common/arrays'
import { defineKernel, type WorkContext } from '../common/context'
import { mean, sigmoid } from '../common/math'
import { takeLinks } from '../geo/links'
import type { Links } from '../geo/types'
import { type ChainTask, expectedCount, type ObstacleSettings, runChain, toEnsemble } from '../obstacles/schedule'
import type { Site } from '../obstacles/site'
import { dot } from '../regress/linear'
import type { Fold } from '../validate/split'
import { createTracers, gateDesign, traceLinks } from './features'
import { fitGate } from './refit-laws'
import { T } from '../obstacles/tune'

const SIZES_M = [10, 20, 40, 80, 160, 320, 640]
/** More obstacles than this can't be sampled in reasonable time, nor placed by few links each. */
const MOST_OBSTACLES = 2000
const LEAST_LINKS_PER_OBSTACLE = 10
const WEAK_TRUST = 0.3
const SCORED_LINKS = 6000

interface PilotTask {
  chain: ChainTask
  links: Links
  logOdds: Float32Array
}

/** A short chain, and how much likelier its map makes each held-out link's measurement. */
export const pilotKernel = defineKernel('pilot', ({ chain, links, logOdds }: PilotTask) => {
  const design = gateDesign(traceLinks(createTracers(toEnsemble(chain.site, runChain(chain)), false), links, null))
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

export interface Choice {
  site: Site
  links: Links
  fold: Fold
  weights: Float32Array
  logOdds: Float32Array
  /** The user's, if any. */
  cellM: number | null
  seed: number
}

/** Tries obstacle sizes and prior strengths on one fold, and scores each on the links that the fold left out. */
export async function chooseSettings(choice: Choice, context: WorkContext): Promise<ObstacleSettings> {
  const { site, links, fold, weights, cellM, seed } = choice
  const most = Math.min(MOST_OBSTACLES, Math.max(40, links.count / LEAST_LINKS_PER_OBSTACLE))
  const affordable = SIZES_M.filter((sizeM) => expectedCount(site, sizeM) <= most)
  const sizesM =
    affordable.length > 0
      ? affordable.slice(0, 3)
      : [Math.ceil(SIZES_M[0] * Math.sqrt(expectedCount(site, SIZES_M[0]) / most))]
  const usualM = sizesM.find((sizeM) => sizeM >= 20) ?? sizesM[0]
  const settingsFor = (sizeM: number, trust: number): ObstacleSettings => ({ sizeM, cellM: cellM ?? sizeM / 10, trust })
  if (T.size) return settingsFor(T.size, T.trust ?? 1)
  const others = sizesM.filter((sizeM) => sizeM !== usualM)
  const candidates = [
    settingsFor(usualM, 1),
    ...others.map((sizeM) => settingsFor(sizeM, 1)),
    settingsFor(usualM, WEAK_TRUST),
  ]

  const trained = new Uint8Array(links.count)
  for (const link of fold.train) trained[link] = 1
  const leftOut = indicesWhere(links.count, (link) => trained[link] === 0)
  const scored = leftOut.filter((_, i) => i % Math.ceil(leftOut.length / SCORED_LINKS) === 0)
  const test = { links: takeLinks(links, scored), logOdds: takeRows(choice.logOdds, scored) }
  const scores = await context.map(
    pilotKernel,
    candidates.map((settings) => ({
      ...test,
      chain: { site, weights, settings, length: 'pilot' as const, start: null, seed },
    })),
  )

  const gains = scores.map((each) => sureGain(each, scores[0]))
  if (T.verbose)
    console.log(
      candidates
        .map((c, i) => `${c.sizeM}/${c.trust}: ${mean(scores[i]).toFixed(4)} ${gains[i].toFixed(4)}`)
        .join('  '),
    )
  const sizeGains = gains.slice(0, -1)
  return settingsFor(
    candidates[sizeGains.indexOf(Math.max(...sizeGains))].sizeM,
    gains[sizeGains.length] > 0 ? WEAK_TRUST : 1,
  )
}
