import { isDeepStrictEqual } from 'node:util'
import { z } from 'zod'
import { InputError } from '../../../core/common/errors'
import { draftRadioSchema } from '../../../core/learn/draft/model'
import { METHODS } from '../../../core/learn/types'
import { terrainOf } from '../../../core/model/terrain'
import { getItem } from '../../../core/project/items'
import { keepCheck } from '../../../core/project/results'
import { defaultImportOptions, importOptionsSchema } from '../../../core/survey/options'
import { credited } from '../../../core/world/credit'
import { diagnoseJob, sliceJob, tracksJob } from '../../jobs/display'
import { draftJob } from '../../jobs/draft'
import { evaluateJob } from '../../jobs/evaluate'
import { fitJob } from '../../jobs/fit'
import { fileRefSchema } from '../../session/file-handles'
import { givenGround, groundIdsSchema } from '../given-ground'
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
  ...groundIdsSchema.shape,
  name: nameSchema.optional(),
  replaceId: replaceIdSchema,
})

const draftSchema = groundIdsSchema.extend({ radio: draftRadioSchema, replaceId: replaceIdSchema })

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
    const placed = call.put('Train', 'models', { model: credited(model, known) }, placing)
    call.session.adjust((trained) => ({ ...trained, settings, activeModelId: placed.id }))
    return placed
  }),

  /** Adds a model of the ground alone, which becomes the active one, and gives its id. */
  draft: route(draftSchema, async ({ radio, replaceId, ...ids }, call) => {
    const given = givenGround(call, ids)
    if (!given) throw new InputError('A draft needs terrain, buildings or both. Add them in the Data step.')
    const { items, ...ground } = given
    const model = await call.run(draftJob, { ground, radio })
    return call.put('Draft', 'models', { model: credited(model, items) }, { name: 'Draft', inputs: items, replaceId })
  }),

  /** The data of the diagnostic charts, thinned to what a chart can show. */
  diagnose: route(byModel, ({ modelId }, call) => {
    const { model, surveyItem } = fittedOf(call, modelId)
    if (model.method === 'draft') throw new InputError('A draft has no measurements to chart.')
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

  /** What the model stands on, or null where that is flat. */
  terrain: route(byModel, ({ modelId }, call) => terrainOf(modelOf(call, modelId))),

  slice: route(sliceSchema, ({ modelId, ...plane }, call) =>
    call.run(sliceJob, { model: modelOf(call, modelId), ...plane }, { interactive: true }),
  ),

  /** Scores the model on held-out files, and keeps the scores in the project. */
  evaluate: route(evaluateSchema, async ({ modelId, files, options }, call) => {
    const { item } = fittedOf(call, modelId)
    const check = await call.run(evaluateJob, {
      ...withSurvey(call, modelId),
      files: files.map(call.files.resolve),
      options,
      terrains: terrainsOf(call, modelId),
    })
    call.session.edit('Check the model', (project) => keepCheck(project, check, item))
    return check
  }),
}
