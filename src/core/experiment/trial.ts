import { classifySurvey, learnMap } from '../learn/paper/blockage/train'
import { extentOf } from '../learn/paper/blockage/voxels'
import { linkFeatures } from '../survey/link-features'
import { takeRows } from '../common/arrays'
import { partOf, type WorkContext } from '../common/context'
import { fit } from '../model/fit'
import { DEFAULT_FIT_SETTINGS } from '../learn/types'
import { boundsOf } from '../world/links'
import { createPaperPredictor } from '../learn/paper/predict'
import { predictLinks } from '../model/predictor'
import { faultsOf, type Scenario, withoutFaults } from '../simulate/scenario'
import { simulate } from '../simulate/simulate'
import { errorStats, losScores } from '../learn/validate/score'
import { splitSurvey } from '../learn/validate/split'
import type { Curve, ExperimentSettings } from './schema'

/** One curve's value for one city and σ. */
export interface Score {
  curve: Omit<Curve, 'points'>
  value: number
}

export interface TrialScores {
  labelError: Score[]
  rmseDb: Score[]
}

const LABELS = { conventional: 'Conventional', paper: 'Paper', auto: 'Auto' }

/** Each of the paper's methods, and the values of λ that it is scored at. */
type Baselines = [method: 'conventional' | 'paper', lambdas: (number | null)[]][]

const FIGURE_4: Baselines = [
  ['conventional', [0.5, null]],
  ['paper', [0.5, null]],
]
/** More curves than this without faults would crowd the figures. */
const FAULTLESS: Baselines = [['paper', [null]]]

/** Simulates one survey and scores the methods on it. The truth is used for the scores alone. */
async function scoreSurvey(
  scenario: Scenario,
  baselines: Baselines,
  { cellM, includeAuto }: ExperimentSettings,
  context: WorkContext,
): Promise<TrialScores> {
  const stepShare = includeAuto ? 0.1 : 1 / 3
  const step = (index: number): WorkContext => partOf(context, index * stepShare, (index + 1) * stepShare)
  const { survey, test } = await simulate(scenario, step(0))
  const truth = survey.losTruth ?? new Int8Array(survey.count).fill(-1)
  const trueGainDb = test.powerDbm.map((dbm) => dbm - scenario.txPowerDbm)
  const features = await linkFeatures(survey, step(1))
  const space = { links: survey, extent: extentOf(survey, boundsOf(survey)) }
  const split = splitSurvey(survey, scenario.seed)

  const scores: TrialScores = { labelError: [], rmseDb: [] }
  const scoreLabels = (method: Curve['method'], pLos: ArrayLike<number>, truth: Int8Array): number =>
    scores.labelError.push({
      curve: { label: LABELS[method], method, lambda: null },
      value: losScores(pLos, truth)?.errorRate ?? NaN,
    })

  for (const [index, [method, lambdas]] of baselines.entries()) {
    const data = { ...features, omegaDb: method === 'paper' ? features.omegaDb : null }
    const classified = await classifySurvey(data, split, step(1 + index))
    scoreLabels(method, classified.classes.pLos, takeRows(truth, classified.heard))
    const maps = await Promise.all(
      lambdas.map((lambda) => learnMap(space, classified, { cellM, lambda }, step(1 + index))),
    )
    lambdas.forEach((lambda, i) => {
      const { gainDb } = createPaperPredictor({ ...classified.classes, ...maps[i] })(test)
      const label = `${LABELS[method]} (λ = ${lambda ?? 'λ*'})`
      scores.rmseDb.push({ curve: { label, method, lambda }, value: errorStats(gainDb, trueGainDb).rmseDb })
    })
  }

  if (includeAuto) {
    const options = { ...DEFAULT_FIT_SETTINGS, seed: scenario.seed, buildings: null }
    const model = await fit(survey, options, partOf(context, 3 * stepShare, 0.95))
    const { gainDb } = await predictLinks(model, test, partOf(context, 0.95, 1))
    scoreLabels('auto', model.labels.pLos, truth)
    scores.rmseDb.push({
      curve: { label: LABELS.auto, method: 'auto', lambda: null },
      value: errorStats(gainDb, trueGainDb).rmseDb,
    })
  }
  return scores
}

/** Every curve's value for one city and σ. */
export async function runTrial(
  scenario: Scenario,
  settings: ExperimentSettings,
  context: WorkContext,
): Promise<TrialScores> {
  if (!settings.compareFaults || faultsOf(scenario).length === 0)
    return scoreSurvey(scenario, FIGURE_4, settings, context)
  const faulty = await scoreSurvey(scenario, FIGURE_4, settings, partOf(context, 0, 0.55))
  const clean = await scoreSurvey(withoutFaults(scenario), FAULTLESS, settings, partOf(context, 0.55, 1))
  const marked = ({ curve, value }: Score): Score => ({
    curve: { ...curve, label: `${LABELS[curve.method]}, no faults`, withoutFaults: true },
    value,
  })
  return {
    labelError: [...faulty.labelError, ...clean.labelError.map(marked)],
    rmseDb: [...faulty.rmseDb, ...clean.rmseDb.map(marked)],
  }
}
