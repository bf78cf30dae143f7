import { partOf } from '../../core/common/context'
import { type DraftModel, offGroundWarnings } from '../../core/learn/draft/model'
import { alongRoutes, paceNotes } from '../../core/model/corrected'
import type { Model } from '../../core/model/model'
import type { ImportOptions } from '../../core/survey/options'
import type { Survey } from '../../core/survey/types'
import { evaluate } from '../../core/model/evaluate'
import { type InputFile, readHeldOut } from '../import/read-survey'
import { type GivenTerrain, terrainSourceOf } from '../import/terrain-source'
import { defineJob } from '../pool/job'

interface EvaluateInput {
  model: Model
  /** The survey that it was fitted to, for kNN. */
  survey: Survey | null
  files: InputFile[]
  options: ImportOptions
  terrains?: GivenTerrain[]
}

const UNKNOWN_POWER =
  'The model was fitted with no transmit power, so its gain is off by a constant, which the mean error may show. ' +
  'The SD is not affected. Fit again with the transmit power to compare gains.'

function draftWarnings(model: DraftModel, survey: Survey): string[] {
  const [statedGhz, draftGhz] = [survey.radio.frequencyGhz, model.scenery.frequencyGhz]
  return [
    ...(survey.radio.txPowerDbm === null && !survey.fromGain
      ? ['No transmit power was given, so 0 dBm was used, and the mean error is off by the real one. Give --tx-power.']
      : []),
    ...(statedGhz !== null && statedGhz !== draftGhz
      ? [`The draft predicts for ${draftGhz} GHz, not ${statedGhz} GHz. Make another for that frequency.`]
      : []),
    ...offGroundWarnings(model, survey),
  ]
}

export const evaluateJob = defineJob('evaluate', async (input: EvaluateInput, context) => {
  const { model, files, options } = input
  const { survey, account } = await readHeldOut(
    files,
    options,
    partOf(context, 0, 0.5),
    model,
    terrainSourceOf(input.terrains),
  )
  const scores = await evaluate(model, survey, partOf(context, 0.5, 1), input.survey)
  account.warnings.push(...paceNotes(model, alongRoutes(model, survey) !== survey))
  if (model.method === 'draft') account.warnings.push(...draftWarnings(model, survey))
  else if (model.radio.txPowerDbm === null && Math.abs(scores.meanErrorDb) > scores.sdDb)
    account.warnings.push(UNKNOWN_POWER)
  return { ...scores, account }
})
