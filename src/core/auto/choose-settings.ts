import { indicesWhere, takeRows } from '../common/arrays'
import { defineKernel, type WorkContext } from '../common/context'
import { mean, sigmoid } from '../common/math'
import { takeLinks } from '../geo/links'
import type { Links } from '../geo/types'
import { type ChainTask, expectedCount, type ObstacleSettings, runChain, toEnsemble } from '../obstacles/schedule'
import { weighRays } from '../obstacles/site'
import { dot } from '../regress/linear'
import { createTracers, gateDesign, traceLinks } from './features'
import { fitGate } from './refit-laws'
import type { Study } from './study'

const SIZES_M = [10, 20, 40, 80, 160, 320, 640]
/** More obstacles than this can't be sampled in reasonable time, nor placed by few links each. */
const MOST_OBSTACLES = 2000
/** Fits and maps slow down with the count, so more than this must show their worth. */
const USUAL_OBSTACLES = 300
/** A gain in log-likelihood per link that is too small to show in the predictions. */
const TRIFLE = 0.01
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
  return (
    gain - (scores === usual ? 0 : TRIFLE) - 2 * Math.sqrt(mean(gains.map((each) => (each - gain) ** 2)) / gains.length)
  )
}

/** Tries obstacle sizes and prior strengths on the first fold, and scores each on the links that it left out. */
export async function chooseSettings(
  study: Study,
  cellM: number | null,
  context: WorkContext,
): Promise<ObstacleSettings> {
  const { site, links, seed } = study
  const [{ rows, classes }] = study.folds
  const settingsFor = (sizeM: number, trust: number): ObstacleSettings => ({ sizeM, cellM: cellM ?? sizeM / 10, trust })
  if (classes.only) return settingsFor(20, 1)
  const most = Math.min(MOST_OBSTACLES, Math.max(40, links.count / LEAST_LINKS_PER_OBSTACLE))
  const affordable = SIZES_M.filter((sizeM) => expectedCount(site, sizeM) <= most)
  const sizesM =
    affordable.length > 0
      ? affordable.slice(0, 3)
      : [Math.ceil(SIZES_M[0] * Math.sqrt(expectedCount(site, SIZES_M[0]) / most))]
  const usualM =
    sizesM.find((sizeM) => sizeM >= 20 && expectedCount(site, sizeM) <= USUAL_OBSTACLES) ?? sizesM[sizesM.length - 1]
  const others = sizesM.filter((sizeM) => sizeM !== usualM)
  const candidates = [
    settingsFor(usualM, 1),
    ...others.map((sizeM) => settingsFor(sizeM, 1)),
    settingsFor(usualM, WEAK_TRUST),
  ]

  const trained = new Uint8Array(links.count)
  for (const link of rows) trained[link] = 1
  const leftOut = indicesWhere(links.count, (link) => trained[link] === 0)
  const scored = leftOut.filter((_, i) => i % Math.ceil(leftOut.length / SCORED_LINKS) === 0)
  const test = { links: takeLinks(links, scored), logOdds: takeRows(classes.logOdds, scored) }
  const weights = weighRays(site, rows, classes.logOdds)
  const scores = await context.map(
    pilotKernel,
    candidates.map((settings) => ({
      ...test,
      chain: { site, weights, settings, length: 'pilot' as const, start: null, seed },
    })),
  )

  const gains = scores.map((each) => sureGain(each, scores[0]))
  const sizeGains = gains.slice(0, -1)
  return settingsFor(
    candidates[sizeGains.indexOf(Math.max(...sizeGains))].sizeM,
    gains[sizeGains.length] > 0 ? WEAK_TRUST : 1,
  )
}
