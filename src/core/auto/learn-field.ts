import { takeRows } from '../common/arrays'
import { defineKernel, type WorkContext } from '../common/context'
import { sigmoid } from '../common/math'
import type { Links } from '../geo/types'
import { dot } from '../regress/linear'
import type { ResidualField } from '../residual/field'
import { type Layout, mergePoints, POINT, POINT_WIDTH, writePoint } from '../residual/support'
import { type PointGroups, tuneCovariance } from '../residual/tune-covariance'
import type { Channel } from './channel'
import { gateDesign, linkDevices, type Traces } from './features'
import { fieldScaleDb, plainGainsDb, pLosWithoutMap, predictParts } from './parts'

export const tuneKernel = defineKernel('tune-covariance', tuneCovariance)

export interface FieldPlan {
  layout: Layout
  /** Covariances to use, or the groups to tune them by. */
  tuning: ResidualField['covariances'] | PointGroups
}

interface Leftovers {
  channel: Channel
  plain: Parameters<typeof plainGainsDb>[0]
  links: Links
  traces: Traces
  /** Measured, or expected where nothing was heard. */
  gainDb: Float32Array
}

function residualPoints({ channel, plain, links, traces, gainDb }: Leftovers, layout: Layout): Float32Array {
  const plainDb = plainGainsDb(plain, links)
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
    raw[at + POINT.plain] = gainDb[link] - plainDb[link]
  }
  return raw
}

/** Stage 4: keeps what the channel leaves of each link. Null where neighbours tell nothing of each other. */
export async function learnField(
  leftovers: Leftovers,
  { layout, tuning }: FieldPlan,
  seed: number,
  context: WorkContext,
): Promise<Channel['field']> {
  const { points, firstOf } = mergePoints(residualPoints(leftovers, layout), layout.mergeM)
  if ('plain' in tuning) return { ...leftovers.plain, layout, points, covariances: tuning }
  const task = {
    layout,
    points,
    groups: { near: takeRows(tuning.near, firstOf), far: takeRows(tuning.far, firstOf) },
    seed,
  }
  const [residual] = await context.map(tuneKernel, [{ ...task, of: 'residual' }])
  if (!residual) return null
  const [plain] = await context.map(tuneKernel, [{ ...task, of: 'plain' }])
  return { ...leftovers.plain, layout, points, covariances: { residual, plain: plain ?? residual } }
}
