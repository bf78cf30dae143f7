import { concatenate, takeRows } from '../common/arrays'
import { partOf, type WorkContext } from '../common/context'
import { mean } from '../common/math'
import type { FitOptions } from '../fit/types'
import { gridOver, smallestCellM } from '../geo/grid'
import { boundsOf } from '../geo/links'
import { measureCoverage } from '../obstacles/coverage'
import { lowestRaysKernel, mapHeights } from '../obstacles/height-map'
import type { Survey } from '../survey/types'
import { summarise } from '../validate/summary'
import { chooseSettings } from './choose-settings'
import { autoWarnings, describeChoices, omegaPrior } from './describe'
import { givenHeard } from './given-heard'
import { learnChannel } from './learn-channel'
import type { AutoModel } from './model'
import { sampleObstacles } from './sample-obstacles'
import { studySurvey } from './study'
import { validateFolds } from './validate-folds'

const MOST_HEIGHT_CELLS = 4_000_000
/** Without a cell size from the user, the height map is kept to about this many cells. */
const USUAL_HEIGHT_CELLS = 400_000

/** The default estimator. It is fitted on each fold to choose and calibrate its stages, and then on every link. */
export async function fitAuto(survey: Survey, options: FitOptions, context: WorkContext): Promise<AutoModel> {
  const { cellM, seed } = options
  const bounds = boundsOf(survey)
  // Refuses a grid that is too fine before any work is done.
  if (cellM !== null) gridOver(bounds, cellM, MOST_HEIGHT_CELLS)
  const study = await studySurvey(survey, options, partOf(context, 0, 0.12))
  const { links, seen, split, whole } = study

  context.progress(0.12, 'Choosing the size of obstacles')
  const settings = await chooseSettings(study, cellM, context)
  context.progress(0.25, 'Finding obstacles without the held-out links')
  const rehearsal = await sampleObstacles(study, study.folds, { settings }, context)
  context.progress(0.5, 'Checking each stage on the held-out links')
  const { stages, calibration, heldOut } = await validateFolds(study, rehearsal.ensembles, context)

  context.progress(0.7, 'Finding obstacles with every link')
  const grid = gridOver(bounds, cellM ?? Math.max(settings.cellM, smallestCellM(bounds, USUAL_HEIGHT_CELLS)))
  const [{ ensembles }, [lowestRayM]] = await Promise.all([
    sampleObstacles(study, [whole], { settings, starts: rehearsal.ends }, context),
    context.map(lowestRaysKernel, [{ links, grid }]),
  ])
  context.progress(0.88, 'Fitting the losses')
  const { channel, pLos } = await learnChannel({ ...whole, links, seen, ensemble: ensembles[0], stages, seed }, context)
  if (calibration.lossWeight === 0) channel.loss = null

  const heights = mapHeights(channel.ensemble, grid, lowestRayM)
  // Where every link is blocked, nothing says where.
  if (channel.only === 'nlos') for (const values of [heights.heightM, heights.heightSdM]) values.fill(NaN)
  const ceilingDb = takeRows(seen.ceilingDb, concatenate(split.folds.map((fold) => fold.test)))
  const silentLinks = survey.count - study.heardLinks
  const scored = silentLinks > 0 ? givenHeard(heldOut, ceilingDb) : heldOut
  const validation = summarise(seen.gainDb, split, [scored], study.baselines)
  return {
    method: 'auto',
    settings: { method: 'auto', cellM, lambda: null, seed },
    frame: survey.frame,
    radio: survey.radio,
    bounds,
    links: survey.count,
    los: channel.only === 'nlos' ? null : channel.los,
    nlos: channel.only === 'los' ? null : channel.nlos,
    losFraction: mean(pLos.map((p) => +(p > 0.5))),
    psi: channel.only ? null : omegaPrior(seen.omegaDb, pLos),
    labels: { gainDb: seen.gainDb, omegaDb: seen.omegaDb, pLos },
    heights,
    choices: describeChoices(channel, settings, grid),
    validation,
    warnings: autoWarnings(survey, options, channel, validation, silentLinks),
    channel,
    calibration,
    coverage: measureCoverage(study.site),
  }
}
