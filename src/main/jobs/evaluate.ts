import { partOf } from '../../core/common/context'
import type { Model } from '../../core/model/model'
import type { ImportOptions } from '../../core/survey/options'
import { evaluate } from '../../core/model/evaluate'
import { type InputFile, readHeldOut } from '../import/read-survey'
import { defineJob } from '../pool/job'

interface EvaluateInput {
  model: Model
  files: InputFile[]
  options: ImportOptions
}

const UNKNOWN_POWER =
  'The model was fitted with no transmit power, so its gain is off by a constant, which the mean error may show. ' +
  'The SD is not affected. Fit again with the transmit power to compare gains.'

export const evaluateJob = defineJob('evaluate', async ({ model, files, options }: EvaluateInput, context) => {
  const { survey, account } = await readHeldOut(files, options, partOf(context, 0, 0.5), model)
  const scores = await evaluate(model, survey, partOf(context, 0.5, 1))
  if (model.radio.txPowerDbm === null && Math.abs(scores.meanErrorDb) > scores.sdDb)
    account.warnings.push(UNKNOWN_POWER)
  return { ...scores, account }
})
