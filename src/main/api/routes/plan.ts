import { placeRequestSchema, suggestRequestSchema } from '../../../core/plan/types'
import { polygonsJob, uesJob } from '../../jobs/overlay'
import { placeJob, suggestJob } from '../../jobs/plan'
import { fileRefSchema } from '../../session/file-handles'
import { route } from '../route'
import { byModel, modelOf, terrainsOf, withSurvey } from './fields'

const fromFile = byModel.extend({ file: fileRefSchema })

export const planRoutes = {
  place: route(byModel.extend({ request: placeRequestSchema }), ({ modelId, request }, call) =>
    call.run(placeJob, { ...withSurvey(call, modelId), request }),
  ),

  suggest: route(byModel.extend({ request: suggestRequestSchema }), ({ modelId, request }, call) =>
    call.run(suggestJob, { ...withSurvey(call, modelId), request }),
  ),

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
