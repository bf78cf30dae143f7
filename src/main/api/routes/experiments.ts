import { z } from 'zod'
import { experimentSettingsSchema } from '../../../core/experiment/schema'
import { getItem } from '../../../core/project/items'
import { experimentJob } from '../../jobs/experiment'
import { route } from '../route'
import { byId, nameSchema, replaceIdSchema } from './fields'

const runSchema = z.object({
  settings: experimentSettingsSchema,
  /** The scenario in the project that `settings` came from, so that editing it marks the result stale. */
  scenarioId: z.string().nullable().default(null),
  name: nameSchema.default('Experiment'),
  replaceId: replaceIdSchema,
})

export const experimentRoutes = {
  run: route(runSchema, async ({ settings, scenarioId, name, replaceId }, call) => {
    const inputs = scenarioId === null ? [] : [getItem(call.session.project, 'scenarios', scenarioId)]
    const experiment = await call.run(experimentJob, settings)
    return call.put('Run experiment', 'experiments', { experiment }, { name, inputs, replaceId })
  }),

  get: route(byId, ({ id }, { session }) => getItem(session.project, 'experiments', id).experiment),
}
