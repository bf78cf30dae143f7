import { allRows, concatenate, indicesWhere, takeRows } from '../../common/arrays'
import { defineKernel, type WorkContext } from '../../common/context'
import { takeLinks } from '../../world/links'
import type { Links } from '../../world/types'
import type { ChannelPredictions } from '../predictions'
import { blend, blendByCase, setRows } from './blend'
import { calibrate, type HeldOutEstimate } from './calibrate'
import { type Calibration, type Calibrations, type Channel, channelOf } from './channel'
import { createEstimator, joinEstimates, takeEstimate } from './estimate'
import { type LinkObservations, takeObservations } from './evidence/observations'
import { expectedGainsDb } from './laws/refit-laws'
import { gateDesign, labelLinks } from './obstacles/gate'
import type { FitInput, WeightedStage } from './stage'
import { type Fitted, WEIGHTED_STAGES } from './stages'

interface HeldOutTask {
  channel: Channel
  /** The fold's test links. */
  links: Links
  observations: LinkObservations
  logOdds: Float32Array
}

export const heldOutKernel = defineKernel(
  'held-out',
  ({ channel, links, observations, logOdds }: HeldOutTask): HeldOutEstimate => {
    const estimate = createEstimator(channel)(links)
    const pLos = labelLinks(gateDesign(estimate), channel.mapGate, logOdds)
    return {
      ...estimate,
      logOdds,
      gainDb: expectedGainsDb(channel, links, observations, pLos),
      ceilingDb: observations.ceilingDb.map((db, link) => (Number.isNaN(observations.gainDb[link]) ? db : NaN)),
    }
  },
)

/** A case with fewer held-out links than this is calibrated on them all. */
const LEAST_LINKS = 30

/** However many links a held-out block or site has, they err together, and are worth about this many. */
const WORTH = { block: 20, site: 200 }

/** Kish's effective number of groups, which is less than their count where a few hold most of the links. */
function effectiveCount(groups: Int32Array): number {
  const sizes = new Map<number, number>()
  for (const group of groups) sizes.set(group, (sizes.get(group) ?? 0) + 1)
  return groups.length ** 2 / [...sizes.values()].reduce((sum, size) => sum + size * size, 0)
}

export interface HeldOutFit extends Calibrations {
  /** For the folds' test links, end to end. */
  heldOut: ChannelPredictions
  /** Which of those were at a site that their fold knew. */
  atSites: Int32Array
  atNew: Int32Array
}

/**
 * A calibration for each case from all the folds' test links, and their predictions for the report. Each half of those
 * is calibrated on the other half, or the reported coverage would be 90 % by construction.
 */
export async function calibrateOnFolds(
  folds: Fitted[],
  { links, foldObservations, split }: FitInput,
  context: WorkContext,
): Promise<HeldOutFit> {
  const tests = split.folds.map((fold) => fold.test)
  const tasks = tests.map((test, i) => ({
    channel: channelOf(folds[i]),
    links: takeLinks(links, test),
    observations: takeObservations(foldObservations[i], test),
    logOdds: takeRows(folds[i].logOdds, test),
  }))
  const estimate = joinEstimates(await context.map(heldOutKernel, tasks))
  const { site } = estimate
  const atSites = indicesWhere(site.length, (link) => site[link] >= 0)
  const atNew = indicesWhere(site.length, (link) => site[link] < 0)
  const groupOfLink = takeRows(split.blocks.ofLink, concatenate(tests))
  const farOfLink = takeRows(split[split.sites?.end ?? 'tx'].ofLink, concatenate(tests))
  const calibrateOn = (rows: Int32Array, allowed?: WeightedStage[]): Calibration => {
    const countOf = (groups: Int32Array): number => new Set(takeRows(groups, rows)).size
    const sites = site[rows[0]] < 0 ? countOf(farOfLink) : Infinity
    const independent = Math.min(rows.length, WORTH.block * countOf(groupOfLink), WORTH.site * sites)
    return calibrate(takeEstimate(estimate, rows), folds[0], {
      allowed: allowed ?? WEIGHTED_STAGES,
      independent,
      isAtSites: !allowed && rows.every((link) => site[link] >= 0),
      blocks: effectiveCount(takeRows(groupOfLink, rows)),
    })
  }
  const cases = [atNew, atSites].every((rows) => rows.length >= LEAST_LINKS) ? [atNew, atSites] : [allRows(site.length)]
  const [first, second = null] = cases.map((rows) => calibrateOn(rows))
  const heldOut = blendByCase(estimate, { calibration: first, siteCalibration: second })
  for (const rows of cases) {
    const halves = [0, 1].map((half) => rows.filter((link) => groupOfLink[link] % 2 === half))
    if (halves.some(({ length }) => length === 0)) continue
    halves.forEach((half, i) => setRows(heldOut, half, blend(takeEstimate(estimate, half), calibrateOn(halves[1 - i]))))
  }
  if (second || atNew.length >= atSites.length)
    return { calibration: first, siteCalibration: second, heldOut, atSites, atNew }

  // No site could be spared to show what the local stages are worth elsewhere, so there they count for nothing.
  const portable = WEIGHTED_STAGES.filter(({ weighting }) => !weighting.isLocal)
  return { calibration: calibrateOn(cases[0], portable), siteCalibration: first, heldOut, atSites, atNew }
}
