import { partOf } from '../../core/common/context'
import type { Model } from '../../core/fit/model'
import type { ImportOptions } from '../../core/survey/options'
import { evaluate } from '../../core/validate/evaluate'
import { type InputFile, readHeldOut } from '../import/read-survey'
import { defineJob } from '../pool/job'

interface EvaluateInput {
  model: Model
  files: InputFile[]
  options: ImportOptions
}

export const evaluateJob = defineJob('evaluate', async ({ model, files, options }: EvaluateInput, context) => {
  const { survey, account } = await readHeldOut(files, options, partOf(context, 0, 0.5), model)
  return { ...(await evaluate(model, survey, partOf(context, 0.5, 1))), account }
})
