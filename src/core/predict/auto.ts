import { traceLinks } from '../auto/features'
import type { AutoModel } from '../auto/model'
import { combine, predictParts } from '../auto/parts'
import { ObstructionTracer } from '../obstacles/obstruction'
import { FieldReader } from '../residual/field'
import type { ChannelPredictor } from './types'

export function createAutoPredictor({ channel, calibration, coverage }: AutoModel): ChannelPredictor {
  const tracer = new ObstructionTracer(channel.ensemble)
  const reader = channel.field && new FieldReader(channel.field)
  return (links) => combine(predictParts(channel, reader, links, traceLinks(tracer, links, coverage)), calibration)
}
