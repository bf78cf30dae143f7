import { fitAuto } from '../learn/auto/fit-auto'
import { fitPaper } from '../learn/paper/fit-paper'
import type { WorkContext } from '../common/context'
import type { Survey } from '../survey/types'
import type { Model } from './model'
import type { FitOptions } from '../learn/types'

const noTxPower = ({ fromGain }: Survey): string =>
  'No transmit power was given, so 0 dBm was used: ' +
  (fromGain
    ? 'predicted gain is right, and RSRP is off by a constant.'
    : 'predicted RSRP is right, and gain is off by a constant.')

/** Learns a model from a survey. The same survey and options give the same model, on any number of threads. */
export async function fit(survey: Survey, options: FitOptions, context: WorkContext): Promise<Model> {
  const { method } = options
  const model = await (method === 'auto'
    ? fitAuto(survey, options, context)
    : fitPaper(survey, { ...options, method }, context))
  if (survey.radio.txPowerDbm === null) model.warnings.unshift(noTxPower(survey))
  return model
}
