import { fitAuto } from '../learn/auto/fit-auto'
import { fitPaper } from '../learn/paper/fit-paper'
import { learnShortfalls } from '../learn/sites/shortfalls'
import { networkWarnings } from '../learn/sites/warnings'
import { quietly, type WorkContext } from '../common/context'
import type { Survey } from '../survey/types'
import type { FittedModel } from './model'
import { fitWithSites } from './network'
import { NO_TX_POWER } from './no-tx-power'
import { predictLinks } from './predictor'
import { fitWithoutStuck } from './without-stuck'
import type { FitOptions } from '../learn/types'

/** The model of the readings, with what a log of serving cells says of the places where each didn't serve. */
async function withShortfalls(model: FittedModel, survey: Survey, context: WorkContext): Promise<FittedModel> {
  const { network } = model
  const shortfalls =
    network && (await learnShortfalls(survey, network, (links) => predictLinks(model, links, context), context))
  return shortfalls ? { ...model, network: { ...network, shortfalls } } : model
}

/** Learns a model from a survey. The same survey and options give the same model, on any number of threads. */
export async function fit(survey: Survey, options: FitOptions, context: WorkContext): Promise<FittedModel> {
  const { method, correct = true } = options
  const model = await (method === 'auto'
    ? fitWithoutStuck(survey, (working) =>
        fitWithSites(working, options, context, (shared, floors, relearn) =>
          fitAuto(shared, floors, options, context, relearn),
        ),
      ).then((fitted) => (correct ? withShortfalls(fitted, survey, quietly(context)) : fitted))
    : fitWithSites(survey, options, context, (shared) => fitPaper(shared, { ...options, method }, context)))
  if (model.network) model.warnings.unshift(...networkWarnings(model.network, survey.radio))
  const sites = model.network?.end === 'tx' ? model.network.sites : []
  const allStated = sites.length > 0 && sites.every(({ powerDbm }) => powerDbm !== null)
  if (survey.radio.txPowerDbm === null && !allStated)
    model.warnings.unshift(NO_TX_POWER[survey.fromGain ? 'fromGain' : 'fromPower'])
  return model
}
