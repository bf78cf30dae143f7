import { concatenate, takeRows, toShared } from '../common/arrays'
import { partOf, type WorkContext } from '../common/context'
import { InputError } from '../common/errors'
import { mean } from '../common/math'
import { deriveSeed } from '../common/random'
import type { Classes } from '../evidence/classes'
import { observe, takeObservations } from '../evidence/observations'
import type { FitOptions } from '../fit/types'
import { gridOver, smallestCellM } from '../geo/grid'
import { boundsOf, takeLinks } from '../geo/links'
import { measureCoverage } from '../obstacles/coverage'
import type { Ensemble } from '../obstacles/ensemble'
import { mapHeights } from '../obstacles/height-map'
import { emptyEnsemble, type ObstacleSettings, type Samples, toEnsemble } from '../obstacles/schedule'
import { type Site, weighRays } from '../obstacles/site'
import { layoutFor } from '../residual/field'
import type { Survey } from '../survey/types'
import { baselinesKernel } from '../validate/kernels'
import { splitSurvey } from '../validate/split'
import { summarise } from '../validate/summary'
import { chooseSettings } from './choose-settings'
import { autoWarnings, describeChoices, omegaPrior } from './describe'
import { chainKernel, classifyKernel, lowestRaysKernel, siteKernel, trialKernel } from './kernels'
import type { Channel } from './channel'
import { learnChannel, type Stages } from './learn-channel'
import type { AutoModel } from './model'
import { crossCalibrate } from './validate-folds'
import { T } from '../obstacles/tune'

const LEAST_LINKS = 20
const MOST_HEIGHT_CELLS = 4_000_000
/** Without `--cell`, the height map is kept to about this many cells. */
const USUAL_HEIGHT_CELLS = 400_000

interface Learner {
  rows: Int32Array
  classes: Classes
  /** One chain runs from each; null starts from nothing. */
  starts: (Samples | null)[]
}

/** Runs every learner's chains in one batch, and gives each its own. A learner that saw one class gets none. */
async function sampleObstacles(
  site: Site,
  learners: Learner[],
  settings: ObstacleSettings,
  seed: number,
  context: WorkContext,
): Promise<Samples[][]> {
  const tasks = learners.map(({ rows, classes, starts }) => {
    const weights = weighRays(site, rows, classes.logOdds)
    return classes.only
      ? []
      : starts.map((samples) => ({ weights, start: samples && samples[samples.length - 1].boxes }))
  })
  const chains = await context.map(
    chainKernel,
    tasks.flat().map((task, i) => ({ ...task, site, settings, length: 'full' as const, seed: deriveSeed(seed, i) })),
  )
  return tasks.map((own) => chains.splice(0, own.length))
}

/** The default estimator. It is fitted on each fold to choose and calibrate its stages, and then on every link. */
export async function fitAuto(survey: Survey, options: FitOptions, context: WorkContext): Promise<AutoModel> {
  const { cellM, seed } = options
  const bounds = boundsOf(survey)
  // Refuses a grid that is too fine before any work is done.
  if (cellM !== null) gridOver(bounds, cellM, MOST_HEIGHT_CELLS)
  const all = toShared(new Int32Array(survey.count).map((_, link) => link))
  const links = takeLinks(survey, all)

  const seen = await observe(survey, partOf(context, 0, 0.05))
  const heard = seen.gainDb.reduce((count, gainDb) => count + +!Number.isNaN(gainDb), 0)
  if (heard < LEAST_LINKS) {
    throw new InputError(`A fit needs at least ${LEAST_LINKS} links that heard something, and the survey has ${heard}.`)
  }
  context.progress(0.05, 'Telling LOS from NLOS')
  const split = splitSurvey(links, seed)
  const { folds } = split
  const [[site], [baselines], [classes, ...foldClasses]] = await Promise.all([
    context.map(siteKernel, [{ links, buildings: options.buildings ?? [], seed }]),
    context.map(baselinesKernel, [{ links, gainDb: seen.gainDb, split }]),
    context.map(
      classifyKernel,
      [all, ...folds.map((fold) => fold.train)].map((rows) => ({ links, seen, rows, seed })),
    ),
  ])
  const ensembleOf = (chains: Samples[]): Ensemble =>
    chains.length > 0 ? toEnsemble(site, chains.flat()) : emptyEnsemble(site)

  context.progress(0.12, 'Choosing the size of obstacles')
  const { logOdds } = foldClasses[0]
  const choice = {
    site,
    links,
    fold: folds[0],
    weights: weighRays(site, folds[0].train, logOdds),
    logOdds,
    cellM,
    seed,
  }
  const settings = classes.only ? { sizeM: 20, cellM: cellM ?? 2, trust: 1 } : await chooseSettings(choice, context)

  context.progress(0.25, 'Finding obstacles without the held-out links')
  const fresh = Array<null>(Math.ceil(T.chains / folds.length)).fill(null)
  const learners = folds.map((fold, i) => ({ rows: fold.train, classes: foldClasses[i], starts: fresh }))
  const foldChains = await sampleObstacles(site, learners, settings, deriveSeed(seed, 1), context)

  context.progress(0.55, 'Checking each stage on the held-out links')
  const layout = layoutFor(links, split)
  const [near, far] = layout.near === 'tx' ? [split.tx, split.rx] : [split.rx, split.tx]
  const farGroups = far.kind === 'fixed' ? far.ofLink.map(() => -1) : far.ofLink
  const learnFold = async (fold: number, stages: Stages): Promise<Channel> =>
    (
      await learnChannel(
        { ...learners[fold], links, seen, ensemble: ensembleOf(foldChains[fold]), stages, seed },
        context,
      )
    ).channel
  // The first fold tunes the covariance for all, and drops a stage that finds nothing even in its own links.
  const tuning = { near: takeRows(near.ofLink, folds[0].train), far: takeRows(farGroups, folds[0].train) }
  const first = await learnFold(0, { loss: true, field: { layout, tuning } })
  const tried = { loss: first.loss !== null, field: first.field && { layout, tuning: first.field.covariance } }
  const foldChannels = [first, ...(await Promise.all(folds.slice(1).map((_, i) => learnFold(i + 1, tried))))]
  const trials = await context.map(
    trialKernel,
    folds.map(({ test }, i) => ({
      channel: foldChannels[i],
      links: takeLinks(links, test),
      seen: takeObservations(seen, test),
      logOdds: takeRows(foldClasses[i].logOdds, test),
    })),
  )
  const testGroups = takeRows(near.ofLink, concatenate(folds.map((fold) => fold.test)))
  const { calibration, heldOut } = crossCalibrate(trials, testGroups, foldChannels[0])

  context.progress(0.7, 'Finding obstacles with every link')
  const starts = foldChains.flat().length > 0 ? foldChains.flat() : fresh
  const heightGrid = gridOver(bounds, cellM ?? Math.max(settings.cellM, smallestCellM(bounds, USUAL_HEIGHT_CELLS)))
  const [[chains], [lowestRayM]] = await Promise.all([
    sampleObstacles(site, [{ rows: all, classes, starts }], settings, deriveSeed(seed, 2), context),
    context.map(lowestRaysKernel, [{ links, grid: heightGrid }]),
  ])

  context.progress(0.9, 'Fitting the losses')
  const stages = { loss: calibration.lossWeight > 0, field: calibration.fieldWeight > 0 ? tried.field : null }
  const { channel, pLos } = await learnChannel(
    { links, seen, rows: all, classes, ensemble: ensembleOf(chains), stages, seed },
    context,
  )
  if (channel.only) calibration.gate = channel.mapGate

  const heights = mapHeights(channel.ensemble, heightGrid, lowestRayM)
  // Where every link is blocked, nothing says where.
  if (channel.only === 'nlos') [heights.heightM, heights.heightSdM].forEach((values) => values.fill(NaN))
  const validation = summarise(seen.gainDb, split, [heldOut], baselines)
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
    choices: describeChoices(channel, settings, heightGrid),
    validation,
    warnings: autoWarnings(survey, options, channel, validation, survey.count - heard),
    channel,
    calibration,
    coverage: measureCoverage(site),
  }
}
