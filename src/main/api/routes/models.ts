import { isDeepStrictEqual } from 'node:util'
import { z } from 'zod'
import { InputError } from '../../../core/common/errors'
import { METHODS } from '../../../core/learn/types'
import { getItem } from '../../../core/project/items'
import { defaultImportOptions, importOptionsSchema } from '../../../core/survey/options'
import { diagnoseJob, sliceJob, tracksJob } from '../../jobs/display'
import { evaluateJob } from '../../jobs/evaluate'
import { fitJob } from '../../jobs/fit'
import { fileRefSchema } from '../../session/file-handles'
import { route } from '../route'
import { byModel, fittedOf, modelOf, nameSchema, replaceIdSchema, terrainsOf, withSurvey } from './fields'

const fitSchema = z.object({
  surveyId: z.string(),
  /** What is left out stays as it was for the last fit. */
  settings: z
    .object({
      method: z.enum(METHODS),
      cellM: z.number().positive().nullable(),
      lambda: z.number().gt(0).lt(1).nullable(),
      seed: z.int().min(0),
      correct: z.boolean(),
    })
    .partial()
    .default({}),
  /** Known buildings, as a prior. */
  buildingsId: z.string().nullable().default(null),
  terrainId: z.string().nullable().default(null),
  name: nameSchema.optional(),
  replaceId: replaceIdSchema,
})

const sliceSchema = byModel.extend({ axis: z.enum(['x', 'y', 'z']), atM: z.number() })

const evaluateSchema = byModel.extend({
  files: z.array(fileRefSchema).min(1),
  options: importOptionsSchema.default(defaultImportOptions),
})

export const modelRoutes = {
  /** Adds a model, which becomes the active one, and gives its id. */
  fit: route(fitSchema, async ({ surveyId, buildingsId, terrainId, name, replaceId, ...input }, call) => {
    const { project } = call.session
    const source = getItem(project, 'surveys', surveyId)
    const prior = buildingsId === null ? null : getItem(project, 'buildings', buildingsId)
    const ground = terrainId === null ? null : getItem(project, 'terrains', terrainId)
    const known = [prior ?? [], ground ?? []].flat()
    const foreign = known.find(({ frame }) => !isDeepStrictEqual(frame, source.survey.frame))
    if (foreign)
      throw new InputError(`“${foreign.name}” was loaded for another survey. Load the file again for this one.`)
    const settings = { ...project.settings, ...input.settings }
    const options = { ...settings, buildings: prior?.buildings ?? null, terrain: ground?.terrain ?? null }
    const model = await call.run(fitJob, { survey: source.survey, options })
    const inputs = [source, ...known]
    const placing = { name: name ?? `${source.name} (${settings.method})`, inputs, replaceId }
    const placed = call.put('Train', 'models', { model }, placing)
    call.session.adjust((trained) => ({ ...trained, settings, activeModelId: placed.id }))
    return placed
  }),

  /** The data of the diagnostic charts, thinned to what a chart can show. */
  diagnose: route(byModel, ({ modelId }, call) => {
    const { model, surveyItem } = fittedOf(call, modelId)
    if (!surveyItem)
      throw new InputError('This model’s survey has been changed or deleted. Train again to see its charts.')
    return call.run(diagnoseJob, { model, survey: surveyItem.survey })
  }),

  /** The tracks that the fit corrected. There are none to show without its survey. */
  tracks: route(byModel, async ({ modelId }, call) => {
    const { model, surveyItem } = fittedOf(call, modelId)
    return surveyItem ? call.run(tracksJob, { model, survey: surveyItem.survey }) : []
  }),

  heights: route(byModel, ({ modelId }, call) => modelOf(call, modelId).heights),

  slice: route(sliceSchema, ({ modelId, ...plane }, call) =>
    call.run(sliceJob, { model: modelOf(call, modelId), ...plane }, { interactive: true }),
  ),

  /** Scores the model on held-out files. */
  evaluate: route(evaluateSchema, ({ modelId, files, options }, call) =>
    call.run(evaluateJob, {
      ...withSurvey(call, modelId),
      files: files.map(call.files.resolve),
      options,
      terrains: terrainsOf(call, modelId),
    }),
  ),
}
