import { diagnose } from '../../core/present/diagnostics/diagnose'
import { blockageSlice, type SlicePlane } from '../../core/present/diagnostics/slice'
import type { FittedModel, Model } from '../../core/model/model'
import { terrainOf } from '../../core/model/terrain'
import { measuredPoints } from '../../core/present/overlay/points'
import { correctedTracks } from '../../core/present/overlay/tracks'
import type { Survey } from '../../core/survey/types'
import { defineJob } from '../pool/job'

export const diagnoseJob = defineJob('display/diagnose', ({ model, survey }: { model: FittedModel; survey: Survey }) =>
  diagnose(model, survey, terrainOf(model)),
)

export const sliceJob = defineJob('display/slice', ({ model, ...plane }: SlicePlane & { model: Model }) =>
  blockageSlice(model, plane),
)

export const pointsJob = defineJob(
  'display/points',
  ({ survey, model, most }: { survey: Survey; model: FittedModel | null; most: number }) =>
    measuredPoints(survey, model, most),
)

export const tracksJob = defineJob('display/tracks', ({ model, survey }: { model: Model; survey: Survey }) =>
  correctedTracks(model, survey),
)
