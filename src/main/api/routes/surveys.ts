import { z } from 'zod'
import { getItem, reviseSurvey } from '../../../core/project/items'
import { radioSetupSchema } from '../../../core/radio/schema'
import { withRadio } from '../../../core/survey/radio-change'
import { pointsJob } from '../../jobs/display'
import { route } from '../route'
import { byId, fittedOf } from './fields'

const pointsSchema = byId.extend({
  /** Adds each link's class and residual, if this model was fitted to the survey. */
  modelId: z.string().nullable().default(null),
  most: z.int().min(1).max(1_000_000).default(20_000),
})

const radioChangeSchema = radioSetupSchema.pick({ txPowerDbm: true, frequencyGhz: true }).partial()

export const surveyRoutes = {
  points: route(pointsSchema, ({ id, modelId, most }, call) => {
    const { survey, revision } = getItem(call.session.project, 'surveys', id)
    const fitted = modelId === null ? null : fittedOf(call, modelId)
    const model = fitted?.surveyItem?.revision === revision && fitted.model.method !== 'draft' ? fitted.model : null
    return call.run(pointsJob, { survey, model, most })
  }),

  /** The true buildings of a simulated survey; null for a measured one. */
  city: route(byId, ({ id }, { session }) => getItem(session.project, 'surveys', id).simulation?.city ?? null),

  /** Corrects what was said at import. The survey's models become stale. */
  setRadio: route(byId.extend({ radio: radioChangeSchema }), ({ id, radio }, { session }) =>
    session.edit('Edit radio settings', (project) =>
      reviseSurvey(project, id, withRadio(getItem(project, 'surveys', id).survey, radio)),
    ),
  ),
}
