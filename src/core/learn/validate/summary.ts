import { concatenate, indicesWhere, joinColumns, type NumericArray, takeRows } from '../../common/arrays'
import type { Survey } from '../../survey/types'
import type { ChannelPredictions } from '../predictions'
import type { BeamScores, Validation } from '../types'
import { type KnnPredictions, predictKnn, predictLogDistance } from './baselines'
import { type BeamChoices, beamScores } from './beam-scores'
import { plusOffsets } from './fold-offsets'
import { coverage90, errorStats } from './score'
import type { Split } from './split'
import type { SiteSplit } from './split-sites'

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
export function predictBaselines(input: ValidationInput & { offsetsDb?: Float32Array[] | null }): BaselinePredictions {
  const { survey, gainDb, split, offsetsDb } = input
  const heard = (link: number): boolean => !Number.isNaN(gainDb[link])
  const folds = split.folds.map(({ train, test }, fold) => {
    const trainHeard = train.filter(heard)
    const less = (levels: Float32Array, width: number): Float32Array =>
      offsetsDb ? levels.map((db, i) => db - offsetsDb[fold][Math.floor(i / width)]) : levels
    const own = { survey: { ...survey, powerDbm: less(survey.powerDbm, survey.beamCount) }, gainDb: less(gainDb, 1) }
    return { ...own, train: trainHeard.length > 0 ? trainHeard : indicesWhere(survey.count, heard), test }
  })
  const back = (levels: Float32Array): Float32Array => (offsetsDb ? plusOffsets(levels, split, offsetsDb) : levels)
  const knn = joinColumns(folds.map((fold) => predictKnn(fold)))
  return {
    logDistanceDb: back(concatenate(folds.map(predictLogDistance))),
    knn: { ...knn, gainDb: back(knn.gainDb), rsrpDbm: back(knn.rsrpDbm) },
  }
}

type Predicted = Pick<ChannelPredictions, 'gainDb' | 'gainSdDb' | 'pLos'> & BeamChoices

/** Scores what was predicted for the folds' test links, end to end, beside the baselines. `rows` picks some of those. */
export function summarise(
  { survey, gainDb, split }: ValidationInput,
  predicted: Predicted,
  baselines: BaselinePredictions,
  rows?: Int32Array,
): Validation {
  const tested = concatenate(split.folds.map((fold) => fold.test))
  const pick = <T extends NumericArray>(values: T): T =>
    rows ? takeRows(values, rows, values.length / tested.length) : values
  const link = pick(tested)
  const scoreBeams = ({ rsrpDbm, sweepBeam }: BeamChoices): BeamScores =>
    beamScores(survey, link, { rsrpDbm: pick(rsrpDbm), sweepBeam: pick(sweepBeam) })
  const [predictedDb, sdDb, pLos] = [predicted.gainDb, predicted.gainSdDb, predicted.pLos].map(pick)
  const [logDistanceDb, knnDb] = [baselines.logDistanceDb, baselines.knn.gainDb].map(pick)
  const measuredDb = takeRows(gainDb, link)
  return {
    ...errorStats(predictedDb, measuredDb),
    ...scoreBeams(predicted),
    split: split.description,
    coverage90: coverage90(predictedDb, sdDb, measuredDb),
    baselines: {
      logDistance: errorStats(logDistanceDb, measuredDb),
      knn: { ...errorStats(knnDb, measuredDb), ...scoreBeams(baselines.knn) },
    },
    heldOut: { link, predictedDb, sdDb, pLos, logDistanceDb, knnDb },
    newSite: null,
  }
}

/** Both figures. `cases` says which test links were at a site that their fold knew. */
export function summariseCases(
  input: ValidationInput & { split: SiteSplit },
  predicted: Predicted,
  baselines: BaselinePredictions,
  cases: { atSites: Int32Array; atNew: Int32Array },
): Validation {
  const { split } = input
  const scoreCase = (description: string | null, rows: Int32Array): Validation | null => {
    if (description === null) return null
    const scores = summarise(input, predicted, baselines, split.sites ? rows : undefined)
    return scores.links > 0 ? { ...scores, split: description } : null
  }
  const [atSites, atNew] = [scoreCase(split.atSites, cases.atSites), scoreCase(split.newSite, cases.atNew)]
  const first = (split.sitesComeFirst ? atSites : atNew) ?? atSites ?? atNew ?? summarise(input, predicted, baselines)
  if (!atNew) return first
  const { heldOut: _heldOut, newSite: _none, ...newSite } = atNew
  return { ...first, newSite }
}
