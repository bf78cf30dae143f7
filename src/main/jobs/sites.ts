import { locateSites } from '../../core/learn/sites/locate'
import { applySiteList } from '../../core/survey/sites/apply-list'
import type { Survey } from '../../core/survey/types'
import { type InputFile, sourceOf } from '../import/source'
import { defineJob } from '../pool/job'

export const locateJob = defineJob('sites/locate', (survey: Survey, context) => locateSites(survey, context))

export const siteListJob = defineJob('sites/list', ({ survey, file }: { survey: Survey; file: InputFile }) =>
  applySiteList(survey, sourceOf(file, null)),
)
