import { isDeepStrictEqual } from 'node:util'
import { z } from 'zod'
import { uint8Array } from '../../../core/common/schema'
import { exportRequestSchema, FORMATS } from '../../../core/present/export/types'
import { missionWarnings } from '../../../core/present/plan-text'
import { mapRequestSchema } from '../../../core/plan/maps/types'
import { frameShiftWarnings } from '../../../core/world/file-crs'
import { buildingsFor } from '../../../core/project/items'
import { creditedFor, currentResultsOf, reportedResultsOf } from '../../../core/project/results'
import { exportJob, reportJob } from '../../jobs/export'
import { route } from '../route'
import { buildingsOf, byModel, fittedOf, nameSchema, withSurvey } from './fields'

const contentSchema = z.object({
  name: nameSchema,
  extension: z.enum(['.png', '.svg', '.csv', '.json']),
  content: z.union([z.string(), uint8Array]),
})

/** The radio map that the report shows, and which candidate of the model's placement. */
const reportSchema = byModel.extend({ map: mapRequestSchema.optional(), candidate: z.int().min(0).default(0) })

/** Each gives the saved file's name, or null if the user dismissed the dialog. */
export const exportRoutes = {
  /** A map, the heights, the links, a placement or a flight, in any of its formats. */
  save: route(byModel.extend({ request: exportRequestSchema }), async ({ modelId, request }, call) => {
    const { item } = fittedOf(call, modelId)
    const name = `${item.name} ${request.what === 'map' ? request.layer : request.what}`
    const titled = { ...request, title: request.title || item.name }
    const { project } = call.session
    const buildings = request.what === 'map' ? buildingsOf(call, modelId, request.map) : buildingsFor(project, item)
    const { placement, suggestion } = currentResultsOf(project, item).plans
    const plans = {
      ...('place' in request && isDeepStrictEqual(request.place, placement?.request) && { placement }),
      ...('suggest' in request && isDeepStrictEqual(request.suggest, suggestion?.request) && { suggestion }),
    }
    const model = creditedFor(project, item.model, buildings)
    const saved = await call.save(name + FORMATS[request.format].extension, () =>
      call.run(exportJob, { ...withSurvey(call, modelId), model, request: titled, buildings, plans }),
    )
    const flown = 'place' in request ? request.place : 'suggest' in request ? request.suggest : null
    const cautions = flown ? missionWarnings([request.format], flown) : []
    return saved && { ...saved, warnings: [...cautions, ...(await frameShiftWarnings(item.model.frame))] }
  }),

  report: route(reportSchema, async ({ modelId, map, candidate }, call) => {
    const { item } = fittedOf(call, modelId)
    const sources = reportedResultsOf(call.session.project, item, buildingsOf(call, modelId, map))
    const saved = await call.save(`${item.name} report.html`, () =>
      call.run(reportJob, { title: item.name, map, candidate, ...sources }),
    )
    return saved && { ...saved, warnings: sources.leftOut }
  }),

  /** What the page made itself, such as a chart's picture or a scenario's settings. */
  content: route(contentSchema, ({ name, extension, content }, call) => call.save(name + extension, () => content)),
}
