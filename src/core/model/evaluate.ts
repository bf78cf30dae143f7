import { linkFeatures } from '../survey/link-features'
import { partOf, type WorkContext } from '../common/context'
import { InputError } from '../common/errors'
import type { Model } from './model'
import type { ErrorStats } from '../learn/types'
import { predictLinks } from './predictor'
import type { Survey } from '../survey/types'
import { coverage90, errorStats, type LosScores, losScores } from '../learn/validate/score'

export interface Evaluation extends ErrorStats {
  coverage90: number
  /** Null unless the survey has a `los` column. */
  los: LosScores | null
}

/** Scores a model against measurements in its own frame. Links that heard nothing count in `los` only. */
export async function evaluate(model: Model, survey: Survey, context: WorkContext): Promise<Evaluation> {
  const { gainDb } = await linkFeatures(survey, partOf(context, 0, 0.1))
  const predicted = await predictLinks(model, survey, partOf(context, 0.1, 1))
  const stats = errorStats(predicted.gainDb, gainDb)
  if (stats.links === 0) throw new InputError('No link holds a measured power, so there is nothing to score.')
  return {
    ...stats,
    coverage90: coverage90(predicted.gainDb, predicted.gainSdDb, gainDb),
    los: survey.losTruth && losScores(predicted.pLos, survey.losTruth),
  }
}
