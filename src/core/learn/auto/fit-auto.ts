import { allRows, concatenate, takeRows } from '../../common/arrays'
import { partOf, type WorkContext } from '../../common/context'
import { InputError } from '../../common/errors'
import { mean } from '../../common/math'
import type { Survey } from '../../survey/types'
import { boundsOf, takeLinks } from '../../world/links'
import type { FitOptions } from '../types'
import { baselinesKernel } from '../validate/kernels'
import { splitSurvey } from '../validate/split'
import { summarise } from '../validate/summary'
import { channelOf } from './channel'
import { autoWarnings, omegaPrior } from './describe'
import { observe } from './evidence/observations'
import { givenHeard } from './given-heard'
import type { AutoModel } from './model'
import { heightGrid, mapObstacles } from './obstacles/stage'
import { fitStages } from './pipeline'
import { STAGES } from './stages'

const LEAST_LINKS = 20

/** The default estimator. It is fitted on each fold to choose and calibrate its stages, and then on every link. */
export async function fitAuto(survey: Survey, options: FitOptions, context: WorkContext): Promise<AutoModel> {
  const { buildings, cellM, seed } = options
  const bounds = boundsOf(survey)
  // Refuses a grid that is too fine before any work is done.
  if (cellM !== null) heightGrid(bounds, cellM)
  const links = takeLinks(survey, allRows(survey.count))
  const observations = await observe(survey, partOf(context, 0, 0.05))
  const { gainDb, omegaDb } = observations
  const heardLinks = gainDb.reduce((count, db) => count + +!Number.isNaN(db), 0)
  if (heardLinks < LEAST_LINKS) {
    throw new InputError(
      `A fit needs at least ${LEAST_LINKS} links that heard something, and the survey has ${heardLinks}. Measure more positions.`,
    )
  }

  const split = splitSurvey(links, seed)
  const [[baselines], { whole, calibration, heldOut }] = await Promise.all([
    context.map(baselinesKernel, [{ links, gainDb, split }]),
    fitStages({ links, observations, split, buildings, cellM, seed }, partOf(context, 0.05, 1)),
  ])

  const channel = channelOf(whole)
  const ceilingDb = takeRows(observations.ceilingDb, concatenate(split.folds.map((fold) => fold.test)))
  const silentLinks = survey.count - heardLinks
  const validation = summarise(gainDb, split, [silentLinks > 0 ? givenHeard(heldOut, ceilingDb) : heldOut], baselines)
  return {
    method: 'auto',
    settings: { method: 'auto', cellM, lambda: null, seed },
    frame: survey.frame,
    radio: survey.radio,
    bounds,
    links: survey.count,
    los: channel.only === 'nlos' ? null : channel.los,
    nlos: channel.only === 'los' ? null : channel.nlos,
    losFraction: mean(whole.pLos.map((p) => +(p > 0.5))),
    psi: channel.only ? null : omegaPrior(omegaDb, whole.pLos),
    labels: { gainDb, omegaDb, pLos: whole.pLos },
    ...mapObstacles(whole),
    choices: STAGES.flatMap((stage) => stage.describe?.(whole) ?? []),
    validation,
    warnings: autoWarnings(survey, options, channel, validation, silentLinks),
    channel,
    calibration,
  }
}
