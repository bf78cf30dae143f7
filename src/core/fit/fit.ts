import { fitPaper } from '../blockage/fit-paper'
import type { WorkContext } from '../common/context'
import type { Survey } from '../survey/types'
import type { Model } from './model'
import type { FitOptions } from './types'

export async function fit(survey: Survey, options: FitOptions, context: WorkContext): Promise<Model> {
  return fitPaper(survey, { ...options, method: options.method === 'auto' ? 'paper' : options.method }, context)
}
