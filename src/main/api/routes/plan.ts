import { placeRequestSchema, suggestRequestSchema } from '../../../core/plan/types'
import { buildingsFor, getItem } from '../../../core/project/items'
import { keepFlight, keepPlacement, planInputsOf } from '../../../core/project/results'
import type { Item } from '../../../core/project/types'
import type { Building } from '../../../core/world/types'
import { polygonsJob, uesJob } from '../../jobs/overlay'
import { placeJob, suggestJob } from '../../jobs/plan'
import { fileRefSchema } from '../../session/file-handles'
import type { Call } from '../call'
import { route } from '../route'
import { byId, byModel, modelOf, terrainsOf, withSurvey } from './fields'

const fromFile = byModel.extend({ file: fileRefSchema })

/** What a plan is worked out from: the job's input, and the items that its result goes stale with. */
function sourcesOf(
  call: Call,
  modelId: string,
): ReturnType<typeof withSurvey> & { buildings: Building[] | null; inputs: Item[] } {
  const { project } = call.session
  const item = getItem(project, 'models', modelId)
  return { ...withSurvey(call, modelId), buildings: buildingsFor(project, item), inputs: planInputsOf(project, item) }
}

export const planRoutes = {
  /** These two also keep their answer in the project, in place of the model's earlier one. */
  place: route(byModel.extend({ request: placeRequestSchema }), async ({ modelId, request }, call) => {
    const { inputs, ...sources } = sourcesOf(call, modelId)
    const placement = await call.run(placeJob, { ...sources, request })
    call.session.edit('Place the relays', (project) => keepPlacement(project, placement, inputs))
    return placement
  }),

  suggest: route(byModel.extend({ request: suggestRequestSchema }), async ({ modelId, request }, call) => {
    const { inputs, ...sources } = sourcesOf(call, modelId)
    const suggestion = await call.run(suggestJob, { ...sources, request })
    call.session.edit('Plan the flight', (project) => keepFlight(project, suggestion, inputs))
    return suggestion
  }),

  placement: route(byId, ({ id }, { session }) => getItem(session.project, 'placements', id).placement),

  flight: route(byId, ({ id }, { session }) => getItem(session.project, 'flights', id).suggestion),

  /** No-fly zones or areas to serve, from GeoJSON. */
  readPolygons: route(fromFile, ({ modelId, file }, call) =>
    call.run(polygonsJob, { file: call.files.resolve(file), frame: modelOf(call, modelId).frame }),
  ),

  /** UE positions from a table. */
  readPoints: route(fromFile, ({ modelId, file }, call) =>
    call.run(uesJob, {
      file: call.files.resolve(file),
      frame: modelOf(call, modelId).frame,
      terrains: terrainsOf(call, modelId),
    }),
  ),
}
