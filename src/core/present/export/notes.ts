import { UNCALIBRATED } from '../../learn/draft/uncalibrated'
import type { FittedModel, Model } from '../../model/model'
import { fullCredits } from '../../world/credit'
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
export function modelNotes(model: Model, title: string): Notes {
  const origin =
    model.method === 'draft'
      ? { model: `uncalibrated draft at ${model.scenery.frequencyGhz} GHz`, uncalibrated: UNCALIBRATED }
      : fitNotes(model)
  const credits = model.credits?.map(({ short }) => short).join('; ')
  return {
    title: title || 'Beamscape export',
    ...origin,
    model_choices: model.choices.map(({ label, value }) => `${label}: ${value}`).join('; '),
    tx_power: describePower(model.radio),
    antenna: describeAntenna(model.radio),
    // A table keeps no note but `model`, and owes its credit too.
    ...(credits && { model: `${origin.model}; ${credits}`, credits, credits_in_full: fullCredits(model.credits) }),
    software: 'Beamscape',
  }
}
