import { z } from 'zod'
import type { Model } from '../../../core/model/model'
import { footprintBounds } from '../../../core/world/buildings-shape'
import { boundsOf } from '../../../core/world/links'
import type { Building, Ground } from '../../../core/world/types'
import { buildingsFor, getItem, inputOf } from '../../../core/project/items'
import type { ModelItem, SurveyItem } from '../../../core/project/types'
import type { Survey } from '../../../core/survey/types'
import { type GivenTerrain, terrainsOfModel } from '../../import/terrain-source'
import type { Call } from '../call'

export const nothing = z.void()
export const byId = z.object({ id: z.string() })
export const byModel = z.object({ modelId: z.string() })
export const nameSchema = z.string().trim().min(1, 'A name cannot be empty.').max(200)
/** An item that takes the result in place of a new one. */
export const replaceIdSchema = z.string().nullable().default(null)

export const modelOf = (call: Call, id: string): Model => getItem(call.session.project, 'models', id).model

/** A model with the survey it was fitted to, or null for that if it has since been deleted or changed. */
export function fittedOf(call: Call, id: string): { item: ModelItem; model: Model; surveyItem: SurveyItem | null } {
  const item = getItem(call.session.project, 'models', id)
  return { item, model: item.model, surveyItem: inputOf(call.session.project, item, 'surveys') }
}

export const terrainsOf = ({ session: { project } }: Call, modelId: string): GivenTerrain[] =>
  terrainsOfModel(project, getItem(project, 'models', modelId))

export function withSurvey(call: Call, id: string): { model: Model; survey: Survey | null } {
  const { model, surveyItem } = fittedOf(call, id)
  return { model, survey: surveyItem?.survey ?? null }
}

/** What tells indoors from out on a model's map, if the map asks. */
export function buildingsOf(
  { session: { project } }: Call,
  id: string,
  map?: { outdoorOnly: boolean },
): Building[] | null {
  return map?.outdoorOnly ? buildingsFor(project, getItem(project, 'models', id)) : null
}

/** The survey or model whose frame a file's coordinates are brought into, or else the buildings or terrain. */
export const onGround = z.object({ onId: z.string() })

export function groundOf(call: Call, id: string): Ground {
  const { surveys, buildings, terrains } = call.session.project
  const survey = surveys.find((item) => item.id === id)?.survey
  if (survey) return { frame: survey.frame, bounds: boundsOf(survey) }
  const built = buildings.find((item) => item.id === id)
  if (built) return { frame: built.frame, bounds: built.bounds ?? footprintBounds(built.buildings) }
  const { frame, bounds } = terrains.find((item) => item.id === id) ?? modelOf(call, id)
  return { frame, bounds }
}
