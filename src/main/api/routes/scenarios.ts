import { isDeepStrictEqual } from 'node:util'
import { z } from 'zod'
import { getItem } from '../../../core/project/items'
import { scenarioSchema } from '../../../core/simulate/scenario'
import { simulateJob } from '../../jobs/simulate'
import { route } from '../route'
import { byId, nameSchema, replaceIdSchema } from './fields'

export const scenarioRoutes = {
  add: route(z.object({ name: nameSchema, scenario: scenarioSchema }), ({ name, scenario }, call) =>
    call.put('Add scenario', 'scenarios', { scenario }, { name }),
  ),

  /** Whatever was made from the scenario becomes stale, unless the settings are the same. */
  update: route(byId.extend({ scenario: scenarioSchema }), ({ id, scenario }, call) => {
    const item = getItem(call.session.project, 'scenarios', id)
    if (isDeepStrictEqual(item.scenario, scenario)) return
    call.put('Edit scenario', 'scenarios', { scenario }, { name: item.name, replaceId: id })
  }),

  /** Adds a survey, and gives its id. */
  simulate: route(byId.extend({ replaceId: replaceIdSchema }), async ({ id, replaceId }, call) => {
    const item = getItem(call.session.project, 'scenarios', id)
    const { scenario } = item
    const { survey, city, test } = await call.run(simulateJob, { scenario })
    const content = { survey, account: null, simulation: { scenario, city, test } }
    return call.put('Simulate', 'surveys', content, { name: `${item.name} survey`, inputs: [item], replaceId })
  }),
}
