import type { ImportOptions } from '../../core/survey/options'
import { previewImport } from '../../core/survey/preview'
import { type InputFile, readSurvey, sourcesOf } from '../import/read-survey'
import { defineJob } from '../pool/job'

export interface ImportRequest {
  files: InputFile[]
  options: ImportOptions
}

export const importJob = defineJob('import', ({ files, options }: ImportRequest, context) =>
  readSurvey(files, options, context),
)

export const previewJob = defineJob('import/preview', ({ files, options }: ImportRequest, context) =>
  previewImport(sourcesOf(files, options), options, context),
)
