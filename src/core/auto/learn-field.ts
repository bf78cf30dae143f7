import { takeRows } from '../common/arrays'
import { sigmoid } from '../common/math'
import type { Links } from '../geo/types'
import { dot } from '../regress/linear'
import type { ResidualField } from '../residual/field'
import type { Covariance } from '../residual/kriging'
import { type Layout, mergePoints, POINT, POINT_WIDTH, writePoint } from '../residual/support'
import { type PointGroups, tuneCovariance } from '../residual/tune-covariance'
import type { Channel } from './channel'
import { gateDesign, linkDevices, type Traces } from './features'
import { fieldScaleDb, pLosWithoutMap, predictParts } from './parts'

export interface FieldTask {
  channel: Channel
  links: Links
  traces: Traces
  /** Measured, or expected where nothing was heard. */
  gainDb: Float32Array
  layout: Layout
  /** A covariance to use, or the groups to tune one by. */
  tuning: Covariance | PointGroups
  seed: number
}

/** Stage 4: keeps what the channel leaves of each link. Null where neighbours tell nothing of each other. */
export function learnField(task: FieldTask): ResidualField | null {
  const { channel, links, traces, gainDb, layout, tuning } = task
  const parts = predictParts(channel, null, links, traces)
  const farDevices = linkDevices(channel, links)[layout.near === 'tx' ? 'rx' : 'tx']
  const gate = gateDesign(traces)
  const raw = new Float32Array(links.count * POINT_WIDTH)
  for (let link = 0, at = 0; link < links.count; link++, at += POINT_WIDTH) {
    const pLos = sigmoid(dot(gate, link, channel.mapGate))
    const gapDb = parts.losDb[link] - parts.nlosDb[link]
    const lossDb = pLos * parts.losLossDb[link] + (1 - pLos) * parts.nlosLossDb[link]
    const scaleDb = fieldScaleDb(channel, pLos)
    writePoint(layout, links, link, raw, at)
    raw[at + POINT.pLos] = pLos
    raw[at + POINT.device] = farDevices[link]
    raw[at + POINT.residual] = (gainDb[link] - parts.nlosDb[link] - pLos * gapDb - lossDb) / scaleDb
    raw[at + POINT.residual + 1] = ((pLos - pLosWithoutMap(channel, traces, link)) * gapDb) / scaleDb
    raw[at + POINT.residual + 2] = lossDb / scaleDb
  }
  const { points, firstOf } = mergePoints(raw, layout.mergeM)
  const covariance =
    'nugget' in tuning
      ? tuning
      : tuneCovariance(
          layout,
          points,
          { near: takeRows(tuning.near, firstOf), far: takeRows(tuning.far, firstOf) },
          task.seed,
        )
  return covariance && { layout, covariance, points }
}
