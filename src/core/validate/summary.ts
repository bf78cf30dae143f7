import { concatenate, takeRows } from '../common/arrays'
import type { ErrorStats, Validation } from '../fit/types'
import type { Links } from '../geo/types'
import type { ChannelPredictions } from '../predict/types'
import { type BaselineInput, predictKnn, predictLogDistance } from './baselines'
import { coverage90, errorStats } from './score'
import type { Split } from './split'

type FoldPredictions = Pick<ChannelPredictions, 'gainDb' | 'gainSdDb' | 'pLos'>

/** Scores the baselines on a split. It is independent of the method, so a fit can run it alongside as a kernel. */
export function scoreBaselines(input: { links: Links; gainDb: Float32Array; split: Split }): Validation['baselines'] {
  const { links, gainDb, split } = input
  const heard = (link: number): boolean => !Number.isNaN(gainDb[link])
  const folds = split.folds
    .map(({ train, test }) => ({ links, gainDb, train: train.filter(heard), test }))
    .filter(({ train }) => train.length > 0)
  const measuredDb = folds.flatMap(({ test }) => Array.from(test, (link) => gainDb[link]))
  const score = (predict: (fold: BaselineInput) => Float32Array): ErrorStats =>
    errorStats(
      folds.flatMap((fold) => Array.from(predict(fold))),
      measuredDb,
    )
  return { logDistance: score(predictLogDistance), knn: score(predictKnn) }
}

/** Scores what was predicted for each fold's test links (in the order of `split.folds`) beside the baselines. */
export function summarise(
  gainDb: Float32Array,
  split: Split,
  predictions: FoldPredictions[],
  baselines: Validation['baselines'],
): Validation {
  const joined = (field: keyof FoldPredictions): Float32Array => concatenate(predictions.map((fold) => fold[field]))
  const heldOut = {
    link: concatenate(split.folds.map((fold) => fold.test)),
    predictedDb: joined('gainDb'),
    sdDb: joined('gainSdDb'),
    pLos: joined('pLos'),
  }
  const measuredDb = takeRows(gainDb, heldOut.link)
  return {
    ...errorStats(heldOut.predictedDb, measuredDb),
    split: split.description,
    coverage90: coverage90(heldOut.predictedDb, heldOut.sdDb, measuredDb),
    baselines,
    heldOut,
  }
}
