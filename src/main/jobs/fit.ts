import { inSharedMemory } from '../../core/common/plain-data'
import { fit } from '../../core/model/fit'
import type { FitOptions } from '../../core/learn/types'
import type { Survey } from '../../core/survey/types'
import { defineJob } from '../pool/job'

interface FitInput {
  survey: Survey
  options: FitOptions
}

/** The model comes back in shared memory, because it goes to a thread again with every map. */
export const fitJob = defineJob('fit', async ({ survey, options }: FitInput, context) =>
  inSharedMemory(await fit(survey, options, context)),
)
