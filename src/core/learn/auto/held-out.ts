import { concatenate, indicesWhere, takeRows } from '../../common/arrays'
import { defineKernel, type WorkContext } from '../../common/context'
import { takeLinks } from '../../world/links'
import type { Links } from '../../world/types'
import type { ChannelPredictions } from '../predictions'
import { denserEnd } from '../validate/split'
import { blend } from './blend'
import { calibrate, type HeldOutEstimate } from './calibrate'
import { type Calibration, type Channel, channelOf } from './channel'
import { createEstimator, joinEstimates, takeEstimate } from './estimate'
import { type LinkObservations, takeObservations } from './evidence/observations'
import { expectedGainsDb } from './laws/refit-laws'
import { gateDesign, labelLinks } from './obstacles/gate'
import type { FitInput } from './stage'
import type { Fitted } from './stages'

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
      heard: observations.gainDb.map((gainDb) => +!Number.isNaN(gainDb)),
    }
  },
)

/**
 * The calibration from all the folds' test links, and their predictions, end to end, for the report. Each half of those
 * is calibrated on the other half, or the reported coverage would be 90 % by construction.
 */
export async function calibrateOnFolds(
  folds: Fitted[],
  { links, observations, split }: FitInput,
  context: WorkContext,
): Promise<{ calibration: Calibration; heldOut: ChannelPredictions }> {
  const tests = split.folds.map((fold) => fold.test)
  const tasks = tests.map((test, i) => ({
    channel: channelOf(folds[i]),
    links: takeLinks(links, test),
    observations: takeObservations(observations, test),
    logOdds: takeRows(folds[i].logOdds, test),
  }))
  const estimate = joinEstimates(await context.map(heldOutKernel, tasks))
  const calibration = calibrate(estimate, folds[0])
  const heldOut = blend(estimate, calibration)

  const groupOfLink = takeRows(split[denserEnd(split)].ofLink, concatenate(tests))
  const halves = [0, 1].map((half) => indicesWhere(groupOfLink.length, (link) => groupOfLink[link] % 2 === half))
  if (halves.some((rows) => rows.length === 0)) return { calibration, heldOut }
  halves.forEach((rows, half) => {
    const predicted = blend(takeEstimate(estimate, rows), calibrate(takeEstimate(estimate, halves[1 - half]), folds[0]))
    for (const name of Object.keys(predicted) as (keyof ChannelPredictions)[]) {
      rows.forEach((link, i) => (heldOut[name][link] = predicted[name][i]))
    }
  })
  return { calibration, heldOut }
}
