import { toShared } from '../common/arrays'
import { defineKernel, partOf, type WorkContext } from '../common/context'
import { InputError } from '../common/errors'
import { type Classes, classify } from '../evidence/classes'
import { type Observations, observe } from '../evidence/observations'
import type { FitOptions } from '../fit/types'
import { takeLinks } from '../geo/links'
import type { Links } from '../geo/types'
import { laySite, type Site } from '../obstacles/site'
import type { Survey } from '../survey/types'
import { baselinesKernel } from '../validate/kernels'
import { type Split, splitSurvey } from '../validate/split'
import type { BaselinePredictions } from '../validate/summary'

/** Some links to learn from, and the classes as those links alone show them. */
export interface Learner {
  rows: Int32Array
  classes: Classes
}

/** A survey after stage 1: what every later stage works from. It holds no beam powers and no truth. */
export interface Study {
  links: Links
  seen: Observations
  heardLinks: number
  site: Site
  split: Split
  baselines: BaselinePredictions
  whole: Learner
  /** One for each of the split's folds. */
  folds: Learner[]
  seed: number
}

export const classifyKernel = defineKernel('classify-auto', classify)
export const siteKernel = defineKernel('lay-site', laySite)

const LEAST_LINKS = 20

export async function studySurvey(
  survey: Survey,
  { buildings, seed }: FitOptions,
  context: WorkContext,
): Promise<Study> {
  const all = toShared(new Int32Array(survey.count).map((_, link) => link))
  const links = takeLinks(survey, all)
  const seen = await observe(survey, partOf(context, 0, 0.4))
  const heardLinks = seen.gainDb.reduce((count, gainDb) => count + +!Number.isNaN(gainDb), 0)
  if (heardLinks < LEAST_LINKS) {
    throw new InputError(
      `A fit needs at least ${LEAST_LINKS} links that heard something, and the survey has ${heardLinks}. Measure more positions.`,
    )
  }

  context.progress(0.4, 'Telling LOS from NLOS')
  const split = splitSurvey(links, seed)
  const tasks = [all, ...split.folds.map((fold) => fold.train)].map((rows) => ({ links, seen, rows, seed }))
  const [[site], [baselines], found] = await Promise.all([
    context.map(siteKernel, [{ links, buildings: buildings ?? [], seed }]),
    context.map(baselinesKernel, [{ links, gainDb: seen.gainDb, split }]),
    context.map(classifyKernel, tasks),
  ])
  const verdict = found[0].only
  const [whole, ...folds] = await Promise.all(
    tasks.map(async (task, i) => {
      const [classes] =
        found[i].only === verdict ? [found[i]] : await context.map(classifyKernel, [{ ...task, verdict }])
      return { rows: task.rows, classes }
    }),
  )
  return { links, seen, heardLinks, site, split, baselines, whole, folds, seed }
}
