import { fitAuto } from '../learn/auto/fit-auto'
import { fitPaper } from '../learn/paper/fit-paper'
import type { WorkContext } from '../common/context'
import type { Survey } from '../survey/types'
import type { FittedModel } from './model'
import { fitWithSites } from './network'
import type { FitOptions } from '../learn/types'

const noTxPower = ({ fromGain }: Survey): string =>
  'No transmit power was given, so 0 dBm was used: ' +
  (fromGain
    ? 'predicted gain is right, and RSRP is off by a constant.'
    : 'predicted RSRP is right, and gain is off by a constant.')

/** Learns a model from a survey. The same survey and options give the same model, on any number of threads. */
export async function fit(survey: Survey, options: FitOptions, context: WorkContext): Promise<FittedModel> {
  const { method } = options
  const model = await fitWithSites(survey, options, (shared) =>
    method === 'auto' ? fitAuto(shared, options, context) : fitPaper(shared, { ...options, method }, context),
  )
  const sites = model.network?.end === 'tx' ? model.network.sites : []
  const allStated = sites.length > 0 && sites.every(({ powerDbm }) => powerDbm !== null)
  if (survey.radio.txPowerDbm === null && !allStated) model.warnings.unshift(noTxPower(survey))
  return model
}
