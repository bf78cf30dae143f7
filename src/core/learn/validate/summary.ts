import { concatenate, indicesWhere, takeRows } from '../../common/arrays'
import type { HeldOut, Validation } from '../types'
import type { Links } from '../../world/types'
import type { ChannelPredictions } from '../predictions'
import { predictKnn, predictLogDistance } from './baselines'
import { coverage90, errorStats } from './score'
import type { Split } from './split'

type FoldPredictions = Pick<ChannelPredictions, 'gainDb' | 'gainSdDb' | 'pLos'>

export type BaselinePredictions = Pick<HeldOut, 'logDistanceDb' | 'knnDb'>

/** The baselines on a split's test links. They don't depend on the method, so a fit runs them alongside as a kernel. */
export function predictBaselines(input: { links: Links; gainDb: Float32Array; split: Split }): BaselinePredictions {
  const { links, gainDb, split } = input
  const heard = (link: number): boolean => !Number.isNaN(gainDb[link])
  const folds = split.folds.map(({ train, test }) => {
    const trainHeard = train.filter(heard)
    return { links, gainDb, train: trainHeard.length > 0 ? trainHeard : indicesWhere(links.count, heard), test }
  })
  return { logDistanceDb: concatenate(folds.map(predictLogDistance)), knnDb: concatenate(folds.map(predictKnn)) }
}

/** Scores what was predicted for each fold's test links (in the order of `split.folds`) beside the baselines. */
export function summarise(
  gainDb: Float32Array,
  split: Split,
  predictions: FoldPredictions[],
  baselines: BaselinePredictions,
): Validation {
  const joined = (field: keyof FoldPredictions): Float32Array => concatenate(predictions.map((fold) => fold[field]))
  const heldOut = {
    link: concatenate(split.folds.map((fold) => fold.test)),
    predictedDb: joined('gainDb'),
    sdDb: joined('gainSdDb'),
    pLos: joined('pLos'),
    ...baselines,
  }
  const measuredDb = takeRows(gainDb, heldOut.link)
  return {
    ...errorStats(heldOut.predictedDb, measuredDb),
    split: split.description,
    coverage90: coverage90(heldOut.predictedDb, heldOut.sdDb, measuredDb),
    baselines: {
      logDistance: errorStats(baselines.logDistanceDb, measuredDb),
      knn: errorStats(baselines.knnDb, measuredDb),
    },
    heldOut,
  }
}
