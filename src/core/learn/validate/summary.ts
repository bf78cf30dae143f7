import { concatenate, indicesWhere, joinColumns, takeRows } from '../../common/arrays'
import type { Survey } from '../../survey/types'
import type { ChannelPredictions } from '../predictions'
import type { Validation } from '../types'
import { type KnnPredictions, predictKnn, predictLogDistance } from './baselines'
import { type BeamChoices, beamScores } from './beam-scores'
import { coverage90, errorStats } from './score'
import type { Split } from './split'

export interface ValidationInput {
  survey: Survey
  gainDb: Float32Array
  split: Split
}

export interface BaselinePredictions {
  logDistanceDb: Float32Array
  knn: KnnPredictions
}

/** The baselines on a split's test links. They don't depend on the method, so a fit runs them alongside as a kernel. */
export function predictBaselines({ survey, gainDb, split }: ValidationInput): BaselinePredictions {
  const heard = (link: number): boolean => !Number.isNaN(gainDb[link])
  const folds = split.folds.map(({ train, test }) => {
    const trainHeard = train.filter(heard)
    return { survey, gainDb, train: trainHeard.length > 0 ? trainHeard : indicesWhere(survey.count, heard), test }
  })
  return {
    logDistanceDb: concatenate(folds.map(predictLogDistance)),
    knn: joinColumns(folds.map((fold) => predictKnn(fold))),
  }
}

/** Scores what was predicted for the folds' test links, end to end, beside the baselines. */
export function summarise(
  { survey, gainDb, split }: ValidationInput,
  predicted: Pick<ChannelPredictions, 'gainDb' | 'gainSdDb' | 'pLos'> & BeamChoices,
  { logDistanceDb, knn }: BaselinePredictions,
): Validation {
  const link = concatenate(split.folds.map((fold) => fold.test))
  const { gainDb: predictedDb, gainSdDb: sdDb, pLos } = predicted
  const measuredDb = takeRows(gainDb, link)
  return {
    ...errorStats(predictedDb, measuredDb),
    ...beamScores(survey, link, predicted),
    split: split.description,
    coverage90: coverage90(predictedDb, sdDb, measuredDb),
    baselines: {
      logDistance: errorStats(logDistanceDb, measuredDb),
      knn: { ...errorStats(knn.gainDb, measuredDb), ...beamScores(survey, link, knn) },
    },
    heldOut: { link, predictedDb, sdDb, pLos, logDistanceDb, knnDb: knn.gainDb },
  }
}
