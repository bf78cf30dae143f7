import type { Command } from 'commander'
import { UNCALIBRATED } from '../../core/learn/draft/uncalibrated'
import type { Model } from '../../core/model/model'
import { buildingsFor, inputOf, pickModel, staleReason } from '../../core/project/items'
import { creditedFor } from '../../core/project/results'
import type { ModelItem, Project, SurveyItem } from '../../core/project/types'
import type { Survey } from '../../core/survey/types'
import { frameShiftWarnings } from '../../core/world/file-crs'
import type { Building } from '../../core/world/types'
import { openProject } from '../files/project-file'
import { type GivenTerrain, terrainsOfModel } from '../import/terrain-source'

export interface ProjectFlags {
  model?: string
}

export interface OpenedModel {
  project: Project
  item: ModelItem
  model: Model
  /** Null if the survey has been deleted or changed since the fit. */
  surveyItem: SurveyItem | null
  /** For files with heights above sea level or take-off. */
  terrains: GivenTerrain[]
  warnings: string[]
}

/** Declares the project as a command's first argument, and `--model`. */
export const declareProject = (command: Command): Command =>
  command
    .argument('<project>', 'a .beamscape file')
    .option('--model <name>', 'a model\'s name or number, as "info" lists them (default: the active one)')

export async function openModel(path: string, flags: ProjectFlags): Promise<OpenedModel> {
  const project = await openProject(path)
  const item = pickModel(project, flags.model)
  const stale = staleReason(project, item)
  const warnings = stale ? [`The model "${item.name}" is stale: ${stale}`] : []
  if (item.model.method === 'draft') warnings.push(UNCALIBRATED)
  warnings.push(...(await frameShiftWarnings(item.model.frame)))
  return {
    project,
    item,
    model: item.model,
    surveyItem: inputOf(project, item, 'surveys'),
    terrains: terrainsOfModel(project, item),
    warnings,
  }
}

/** What a plan is made from. Its files owe credit to the buildings too. */
export function planSourcesOf({ project, item, surveyItem }: OpenedModel): {
  model: Model
  survey: Survey | null
  buildings: Building[] | null
} {
  const buildings = buildingsFor(project, item)
  return { model: creditedFor(project, item.model, buildings), survey: surveyItem?.survey ?? null, buildings }
}
