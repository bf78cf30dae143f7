import { UNCALIBRATED } from '../../learn/draft/uncalibrated'
import type { FittedModel, Model } from '../../model/model'
import type { Point3 } from '../../world/types'
import { describeAntenna, describePower } from '../../radio/describe'
import { ownCoordinates } from './points'
import type { Notes } from './raster'

export const describePosition = (model: Model, point: Point3): string => ownCoordinates(model.frame).of(point).join(',')

const fitNotes = (model: FittedModel): Notes => ({
  model: `${model.settings.method} seed ${model.settings.seed} on ${model.links} links`,
  held_out_rmse_db: model.validation.rmseDb.toFixed(2),
  ...(model.validation.newSite && { new_position_rmse_db: model.validation.newSite.rmseDb.toFixed(2) }),
})

/** What every export records of the model behind it. `model` is short enough to stand in each row of a table. */
export const modelNotes = (model: Model, title: string): Notes => ({
  title: title || 'Beamscape export',
  ...(model.method === 'draft'
    ? { model: `uncalibrated draft at ${model.scenery.frequencyGhz} GHz`, uncalibrated: UNCALIBRATED }
    : fitNotes(model)),
  model_choices: model.choices.map(({ label, value }) => `${label}: ${value}`).join('; '),
  tx_power: describePower(model.radio),
  antenna: describeAntenna(model.radio),
  software: 'Beamscape',
})
