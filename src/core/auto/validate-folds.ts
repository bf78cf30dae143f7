import { concatenate, indicesWhere, joinColumns, takeRows } from '../common/arrays'
import { defineKernel, type WorkContext } from '../common/context'
import { type Classes, lessOffsets } from '../evidence/classes'
import { type Observations, takeObservations } from '../evidence/observations'
import { takeLinks } from '../geo/links'
import type { Links } from '../geo/types'
import type { Ensemble } from '../obstacles/ensemble'
import type { ChannelPredictions } from '../predict/types'
import { FieldReader, layoutFor } from '../residual/field'
import { calibrate, type Trial } from './calibrate'
import type { Calibration, Channel } from './channel'
import { createTracers, gateDesign, linkDevices, traceLinks } from './features'
import { expectedGainDb, learnChannel, type Stages } from './learn-channel'
import { combine, predictParts } from './parts'
import { labelLinks } from './refit-laws'
import type { Study } from './study'

interface TrialTask {
  channel: Channel
  /** The fold's test links. */
  links: Links
  seen: Observations
  logOdds: Classes['logOdds']
}

export const trialKernel = defineKernel('trial', ({ channel, links, seen, logOdds }: TrialTask): Trial => {
  const traces = traceLinks(createTracers(channel.ensemble, channel.loss !== null), links, null)
  const pLos = labelLinks(gateDesign(traces), channel.mapGate, logOdds)
  const deviceDb = linkDevices(channel, links).gainDb
  const levelled = lessOffsets(seen, deviceDb)
  return {
    ...predictParts(channel, channel.field && new FieldReader(channel.field), links, traces),
    logOdds,
    gainDb: pLos.map((p, link) => expectedGainDb(channel, levelled, p, link) + deviceDb[link]),
    heard: seen.gainDb.map((gainDb) => +!Number.isNaN(gainDb)),
  }
})

function takeTrial(trial: Trial, rows: Int32Array): Trial {
  const count = trial.gainDb.length
  const columns = Object.entries(trial).map(([name, values]) => [name, takeRows(values, rows, values.length / count)])
  return Object.fromEntries(columns)
}

/**
 * The calibration from all the held-out links, and their predictions for the report. Each half of those is calibrated
 * on the other half, or the reported coverage would be 90 % by construction.
 */
function crossCalibrate(
  trials: Trial[],
  groupOfLink: Int32Array,
  channel: Channel,
): { calibration: Calibration; heldOut: ChannelPredictions } {
  const trial = joinColumns(trials)
  const calibration = calibrate(trial, channel)
  const heldOut = combine(trial, calibration)
  const halves = [0, 1].map((half) => indicesWhere(groupOfLink.length, (link) => groupOfLink[link] % 2 === half))
  if (halves.some((rows) => rows.length === 0)) return { calibration, heldOut }
  halves.forEach((rows, half) => {
    const predicted = combine(takeTrial(trial, rows), calibrate(takeTrial(trial, halves[1 - half]), channel))
    for (const name of Object.keys(predicted) as (keyof ChannelPredictions)[]) {
      rows.forEach((link, i) => (heldOut[name][link] = predicted[name][i]))
    }
  })
  return { calibration, heldOut }
}

export interface Verdict {
  /** The stages to fit on the whole survey. */
  stages: Stages
  calibration: Calibration
  /** For the folds' test links, end to end. */
  heldOut: ChannelPredictions
}

/** Fits the later stages on each fold, with that fold's obstacles, and weighs them on its test links. */
export async function validateFolds(study: Study, ensembles: Ensemble[], context: WorkContext): Promise<Verdict> {
  const { links, seen, split, folds, seed } = study
  const learnFold = async (fold: number, stages: Stages): Promise<Channel> => {
    const lesson = { ...folds[fold], links, seen, ensemble: ensembles[fold], stages, seed }
    return (await learnChannel(lesson, context)).channel
  }

  const layout = layoutFor(links, split)
  const [near, far] = layout.near === 'tx' ? [split.tx, split.rx] : [split.rx, split.tx]
  const farGroups = far.kind === 'fixed' ? far.ofLink.map(() => -1) : far.ofLink
  // The first fold tunes the covariance for all, and drops a stage that finds nothing even in its own links.
  const tuning = { near: takeRows(near.ofLink, folds[0].rows), far: takeRows(farGroups, folds[0].rows) }
  const first = await learnFold(0, { loss: true, field: { layout, tuning } })
  const tried = { loss: first.loss !== null, field: first.field && { layout, tuning: first.field.covariances } }
  const channels = [first, ...(await Promise.all(folds.slice(1).map((_, i) => learnFold(i + 1, tried))))]

  const tests = split.folds.map((fold) => fold.test)
  const trials = await context.map(
    trialKernel,
    tests.map((test, i) => ({
      channel: channels[i],
      links: takeLinks(links, test),
      seen: takeObservations(seen, test),
      logOdds: takeRows(folds[i].classes.logOdds, test),
    })),
  )
  const { calibration, heldOut } = crossCalibrate(trials, takeRows(near.ofLink, concatenate(tests)), first)
  // The field's weights are for terms that include the trees', so a field needs them fitted even if they are off.
  const stages = calibration.fieldWeights ? tried : { loss: calibration.lossWeight > 0, field: null }
  return { stages, calibration, heldOut }
}
