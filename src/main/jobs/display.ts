import { diagnose } from '../../core/diagnostics/diagnose'
import { blockageSlice, type SlicePlane } from '../../core/diagnostics/slice'
import type { Model } from '../../core/fit/model'
import { measuredPoints } from '../../core/overlay/points'
import type { Survey } from '../../core/survey/types'
import { defineJob } from '../pool/job'

export const diagnoseJob = defineJob('display/diagnose', ({ model, survey }: { model: Model; survey: Survey }) =>
  diagnose(model, survey),
)

export const sliceJob = defineJob('display/slice', ({ model, ...plane }: SlicePlane & { model: Model }) =>
  blockageSlice(model, plane),
)

export const pointsJob = defineJob(
  'display/points',
  ({ survey, model, most }: { survey: Survey; model: Model | null; most: number }) =>
    measuredPoints(survey, model, most),
)
