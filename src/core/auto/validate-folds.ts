import { indicesWhere, joinColumns, takeRows } from '../common/arrays'
import { defineKernel } from '../common/context'
import { type Classes, lessOffsets } from '../evidence/classes'
import type { Observations } from '../evidence/observations'
import type { Links } from '../geo/types'
import type { ChannelPredictions } from '../predict/types'
import { FieldReader } from '../residual/field'
import { calibrate, type Trial } from './calibrate'
import type { Calibration, Channel } from './channel'
import { createTracers, gateDesign, linkDevices, traceLinks } from './features'
import { expectedGainDb } from './learn-channel'
import { combine, predictParts } from './parts'
import { labelLinks } from './refit-laws'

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
export function crossCalibrate(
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
