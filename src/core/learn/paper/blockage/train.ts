import { classifyKernel, type Classification } from '../classify/classify'
import type { Observations } from '../classify/mixture'
import { indicesWhere, toShared } from '../../../common/arrays'
import type { WorkContext } from '../../../common/context'
import { InputError } from '../../../common/errors'
import type { FitSettings } from '../../types'
import type { Links } from '../../../world/types'
import type { Split } from '../../validate/split'
import { buildMap, type BlockageMap } from './blockage-map'
import { chooseMapSettings, type ClassifiedFold } from './cross-validate'
import type { PaperModel } from '../model'
import { measureReliability } from './reliability'
import { UpdateCounter } from './updates'
import type { Extent } from './voxels'

/** Twice the eight parameters of EM. */
const MIN_LINKS = 16

/** Section III-A, done once on all the links and once for each fold, so that no test link shapes its own prediction. */
export interface ClassifiedSurvey {
  data: Observations
  /** The links that heard something, in the order of `classes.pLos`. */
  heard: Int32Array
  classes: Classification
  folds: ClassifiedFold[]
}

export async function classifySurvey(
  data: Observations,
  split: Split,
  context: WorkContext,
): Promise<ClassifiedSurvey> {
  const wasHeard = (link: number): boolean => !Number.isNaN(data.gainDb[link])
  const heard = toShared(indicesWhere(data.gainDb.length, wasHeard))
  if (heard.length < MIN_LINKS) {
    throw new InputError(
      `This method needs at least ${MIN_LINKS} links with a measured power, and the survey has ${heard.length}.`,
    )
  }
  const trains = split.folds.map(({ train }) =>
    heard.length < data.gainDb.length ? toShared(train.filter(wasHeard)) : train,
  )
  if (trains.some((train) => train.length === 0)) {
    throw new InputError(
      'Every link with a measured power is at the same few positions, so none can be held out. Measure at more places.',
    )
  }
  context.progress(0, 'Separating LOS from NLOS')
  const [classes, ...byFold] = await context.map(
    classifyKernel,
    [heard, ...trains].map((rows) => ({ data, rows })),
  )
  const folds = split.folds.map(({ test }, fold) => ({ train: trains[fold], test, classes: byFold[fold] }))
  return { data, heard, classes, folds }
}

export interface LearnedMap extends Pick<PaperModel, 'hyperparameters' | 'reliability'> {
  blockage: BlockageMap
  lowestRayM: Float32Array
  /** Whether eq. (35) called each fold's test links LOS. */
  clear: Uint8Array[]
}

/** Section III-B: chooses the map's settings by cross-validation, then builds it from all the links. */
export async function learnMap(
  { links, extent }: { links: Links; extent: Extent },
  { data, heard, classes, folds }: ClassifiedSurvey,
  { cellM, lambda }: Pick<FitSettings, 'cellM' | 'lambda'>,
  context: WorkContext,
): Promise<LearnedMap> {
  context.progress(0, 'Choosing the blockage map’s settings')
  const { settings, clear } = await chooseMapSettings(
    { links, extent, gainDb: data.gainDb, folds, cellM, lambda },
    context,
  )
  const { voxels, ...hyperparameters } = settings
  context.progress(0.8, 'Building the blockage map')
  const counter = new UpdateCounter(voxels)
  counter.add(links, heard, classes.pLos, settings.lambda)
  return {
    blockage: buildMap(voxels, counter.count(), settings),
    lowestRayM: counter.lowestRayM,
    hyperparameters,
    reliability: measureReliability(data, folds, clear, classes),
    clear,
  }
}
