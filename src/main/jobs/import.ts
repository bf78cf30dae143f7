import type { ImportOptions } from '../../core/survey/options'
import { previewImport } from '../../core/survey/preview'
import { type InputFile, readSurvey, sourcesOf } from '../import/read-survey'
import { type GivenTerrain, terrainSourceOf } from '../import/terrain-source'
import { defineJob } from '../pool/job'

export interface ImportRequest {
  files: InputFile[]
  options: ImportOptions
  /** For heights above sea level or take-off. */
  terrains?: GivenTerrain[]
}

export const importJob = defineJob('import', ({ files, options, terrains }: ImportRequest, context) =>
  readSurvey(files, options, context, terrainSourceOf(terrains)),
)

export const previewJob = defineJob('import/preview', ({ files, options, terrains }: ImportRequest, context) =>
  previewImport(sourcesOf(files, options), options, context, terrainSourceOf(terrains)),
)
