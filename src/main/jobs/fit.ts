import { fit } from '../../core/fit/fit'
import type { FitOptions } from '../../core/fit/types'
import type { Survey } from '../../core/survey/types'
import { defineJob } from '../pool/job'

export const fitJob = defineJob('fit', ({ survey, options }: { survey: Survey; options: FitOptions }, context) =>
  fit(survey, options, context),
)
