import { z } from 'zod'
import { uint8Array } from '../../../core/common/schema'
import { exportRequestSchema, FORMATS } from '../../../core/present/export/types'
import { mapRequestSchema } from '../../../core/plan/maps/types'
import { frameShiftWarnings } from '../../../core/world/file-crs'
import { exportJob, reportJob } from '../../jobs/export'
import { route } from '../route'
import { buildingsOf, byModel, fittedOf, nameSchema, withSurvey } from './fields'

const contentSchema = z.object({
  name: nameSchema,
  extension: z.enum(['.png', '.svg', '.csv', '.json']),
  content: z.union([z.string(), uint8Array]),
})

/** Each gives the saved file's name, or null if the user dismissed the dialog. */
export const exportRoutes = {
  /** A map, the heights, the links, a placement or a flight, in any of its formats. */
  save: route(byModel.extend({ request: exportRequestSchema }), async ({ modelId, request }, call) => {
    const { item } = fittedOf(call, modelId)
    const name = `${item.name} ${request.what === 'map' ? request.layer : request.what}`
    const titled = { ...request, title: request.title || item.name }
    const buildings = request.what === 'map' ? buildingsOf(call, modelId, request.map) : null
    const saved = await call.save(name + FORMATS[request.format].extension, () =>
      call.run(exportJob, { ...withSurvey(call, modelId), request: titled, buildings }),
    )
    return saved && { ...saved, warnings: await frameShiftWarnings(item.model.frame) }
  }),

  /** `map` is the radio map that the report shows. */
  report: route(byModel.extend({ map: mapRequestSchema.optional() }), ({ modelId, map }, call) => {
    const { item, model, surveyItem } = fittedOf(call, modelId)
    const sources = { survey: surveyItem?.survey ?? null, account: surveyItem?.account ?? null }
    return call.save(`${item.name} report.html`, () =>
      call.run(reportJob, { title: item.name, model, map, buildings: buildingsOf(call, modelId, map), ...sources }),
    )
  }),

  /** What the page made itself, such as a chart's picture or a scenario's settings. */
  content: route(contentSchema, ({ name, extension, content }, call) => call.save(name + extension, () => content)),
}
