import { linkFeatures } from '../../survey/link-features'
import { sharedArray, singlePrecision } from '../../common/arrays'
import { partOf, type WorkContext } from '../../common/context'
import { InputError } from '../../common/errors'
import type { FitOptions, LinkLabels, ModelBase } from '../types'
import { boundsOf, takeLinks } from '../../world/links'
import { channelOfAnswers } from './predict'
import type { Survey } from '../../survey/types'
import { joinPredictions } from '../predictions'
import { directBeamsOf, withPowers } from '../rsrp'
import { scoredBeams } from '../validate/beam-scores'
import { baselinesKernel } from '../validate/kernels'
import { splitSurvey } from '../validate/split'
import { summarise } from '../validate/summary'
import { summariseHeights } from './blockage/blockage-map'
import type { PaperModel } from './model'
import { paperWarnings } from './warnings'
import { classifySurvey, learnMap, type ClassifiedSurvey, type LearnedMap } from './blockage/train'
import { extentOf, voxelsOver } from './blockage/voxels'

/** Each link's LOS responsibility. One that heard nothing is given 0: the method has no label for it. */
function responsibilities({ data, heard, classes }: ClassifiedSurvey): LinkLabels['pLos'] {
  const pLos = sharedArray(Float32Array, data.gainDb.length)
  for (let row = 0; row < heard.length; row++) pLos[heard[row]] = classes.pLos[row]
  return pLos
}

const describeChoices = ({ blockage, hyperparameters }: LearnedMap): ModelBase['choices'] => [
  { label: 'Cell size', value: `${blockage.grid.cellM} m` },
  { label: 'Responsibility threshold λ', value: String(hyperparameters.lambda) },
  { label: 'LOS updating rate μ', value: hyperparameters.muLos.toFixed(2) },
  { label: 'NLOS updating rate μ', value: hyperparameters.muNlos.toFixed(4) },
]

/** Fits the published method, sections III-A and III-B, with the beam-ratio prior or the conventional one. */
export async function fitPaper(
  survey: Survey,
  options: FitOptions & Pick<PaperModel, 'method'>,
  context: WorkContext,
): Promise<PaperModel> {
  const { method, cellM, lambda, seed } = options
  if (survey.radio.antenna?.kind === 'unknown') {
    throw new InputError(
      `The ${method} method needs the antenna described, and the survey's ${survey.beamCount} beams are not. ` +
        'Give --array or --codebook, or use the default method, which learns them.',
    )
  }
  const bounds = boundsOf(survey)
  const extent = extentOf(survey, bounds)
  // Refuses a grid that is too fine before any work is done.
  if (cellM !== null) voxelsOver(extent, cellM)

  const measuring = linkFeatures(survey, partOf(context, 0, 0.2))
  const split = splitSurvey(survey, seed)
  const features = await measuring
  const gainDb = singlePrecision(features.gainDb)
  const data = { ...features, omegaDb: method === 'paper' ? features.omegaDb : null }

  const learn = async (): Promise<[ClassifiedSurvey, LearnedMap]> => {
    const classified = await classifySurvey(data, split, partOf(context, 0.2, 0.4))
    return [classified, await learnMap({ links: survey, extent }, classified, options, partOf(context, 0.4, 1))]
  }
  const [[classified, map], [baselines]] = await Promise.all([
    learn(),
    context.map(baselinesKernel, [{ survey, gainDb, split }]),
  ])

  const { los, nlos, psi, pLos, logLikelihood } = classified.classes
  const { blockage, hyperparameters, reliability } = map
  const heldOut = classified.folds.map(({ classes, test }, fold) => {
    const links = takeLinks(survey, test)
    const channel = channelOfAnswers({ ...classes, reliability }, links, map.clear[fold])
    return withPowers(
      { ...channel, evidence: new Float32Array(test.length) },
      links,
      survey.radio,
      directBeamsOf(survey.radio),
      scoredBeams(survey),
    )
  })
  return {
    method,
    settings: { method, cellM, lambda, seed },
    frame: survey.frame,
    radio: survey.radio,
    bounds,
    links: survey.count,
    los,
    nlos,
    losFraction: pLos.reduce((count, each) => count + Number(each > 0.5), 0) / survey.count,
    psi: data.omegaDb && psi,
    logLikelihood,
    labels: {
      gainDb,
      omegaDb: features.omegaDb && singlePrecision(features.omegaDb),
      pLos: responsibilities(classified),
    },
    blockage,
    hyperparameters,
    reliability,
    heights: summariseHeights(blockage, map.lowestRayM),
    choices: describeChoices(map),
    validation: summarise({ survey, gainDb, split }, joinPredictions(heldOut), baselines),
    warnings: paperWarnings(survey, options, classified),
  }
}
