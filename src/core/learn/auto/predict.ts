import type { ChannelPredictor } from '../predictions'
import { blend } from './blend'
import { createEstimator } from './estimate'
import type { AutoModel } from './model'

export function createAutoPredictor({ channel, calibration, coverage }: AutoModel): ChannelPredictor {
  const estimate = createEstimator({ ...channel, coverage })
  return (links) => blend(estimate(links), calibration)
}
