import { createTracers, traceLinks } from '../auto/features'
import type { AutoModel } from '../auto/model'
import { combine, predictParts } from '../auto/parts'
import { FieldReader } from '../residual/field'
import type { ChannelPredictor } from './types'

export function createAutoPredictor({ channel, calibration, coverage }: AutoModel): ChannelPredictor {
  const tracers = createTracers(channel.ensemble, channel.loss !== null)
  const reader = channel.field && new FieldReader(channel.field)
  return (links) => combine(predictParts(channel, reader, links, traceLinks(tracers, links, coverage)), calibration)
}
