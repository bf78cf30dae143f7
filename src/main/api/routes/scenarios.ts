import { isDeepStrictEqual } from 'node:util'
import { z } from 'zod'
import { getItem } from '../../../core/project/items'
import { cityOnGround } from '../../../core/simulate/real-city'
import { readScenario, scenarioSchema } from '../../../core/simulate/scenario'
import { readText } from '../../files/read'
import { simulateJob } from '../../jobs/simulate'
import { fileRefSchema } from '../../session/file-handles'
import { givenGround, groundIdsSchema } from '../given-ground'
import { route } from '../route'
import { byId, nameSchema, replaceIdSchema } from './fields'

const simulateSchema = byId.extend({ ...groundIdsSchema.shape, replaceId: replaceIdSchema })

export const scenarioRoutes = {
  add: route(z.object({ name: nameSchema, scenario: scenarioSchema }), ({ name, scenario }, call) =>
    call.put('Add scenario', 'scenarios', { scenario }, { name }),
  ),

  /** Adds the settings of a JSON file, as the form and `simulate --save-scenario` write them. */
  load: route(z.object({ file: fileRefSchema }), async ({ file }, call) => {
    const { path, name } = call.files.resolve(file)
    const scenario = readScenario(await readText(path), name)
    return call.put('Add scenario', 'scenarios', { scenario }, { name: name.replace(/(.)\.json$/i, '$1') })
  }),

  /** Whatever was made from the scenario becomes stale, unless the settings are the same. */
  update: route(byId.extend({ scenario: scenarioSchema }), ({ id, scenario }, call) => {
    const item = getItem(call.session.project, 'scenarios', id)
    if (isDeepStrictEqual(item.scenario, scenario)) return
    call.put('Edit scenario', 'scenarios', { scenario }, { name: item.name, replaceId: id })
  }),

  /** Adds a survey of the scenario's own city, or of the given ground, and gives its id. */
  simulate: route(simulateSchema, async ({ id, replaceId, ...ids }, call) => {
    const item = getItem(call.session.project, 'scenarios', id)
    const { scenario } = item
    const ground = givenGround(call, ids)
    const real = ground && cityOnGround(ground, scenario)
    const { survey, city, test } = await call.run(simulateJob, { scenario, city: real?.city })
    const content = { survey, account: null, simulation: { scenario, city, test } }
    const placing = { name: `${item.name} survey`, inputs: [item, ...(ground?.items ?? [])], replaceId }
    return { ...call.put('Simulate', 'surveys', content, placing), warnings: real?.warnings ?? [] }
  }),
}
