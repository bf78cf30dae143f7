import { allRows, indicesWhere } from '../common/arrays'
import { partOf, type WorkContext } from '../common/context'
import { InputError } from '../common/errors'
import { createSiteGains, withoutSiteGains } from '../learn/sites/network'
import type { BeamScores, ErrorStats } from '../learn/types'
import { predictKnn } from '../learn/validate/baselines'
import { type BeamChoices, beamScores, scoredBeams } from '../learn/validate/beam-scores'
import { coverage90, errorStats, type LosScores, losScores } from '../learn/validate/score'
import { beamCountOf } from '../radio/beams'
import { linkFeatures } from '../survey/link-features'
import type { Survey } from '../survey/types'
import { onTerrain } from '../world/terrain'
import { alongRoutes } from './corrected'
import type { Model } from './model'
import { predictLinks } from './predictor'
import { terrainOf } from './terrain'

export interface Evaluation extends ErrorStats, BeamScores {
  coverage90: number
  /** Null unless the survey has a `los` column. */
  los: LosScores | null
  /** The ten nearest of the model's own links, scored alike. Null where those were not given. */
  knn: (ErrorStats & BeamScores) | null
}

const NO_BEAM_SCORES: BeamScores = { rsrpRmseDb: null, beamLossDb: null, top1: null, top3: null }

/**
 * Scores a model against measurements in its own frame. Links that heard nothing count in `los` only.
 * `fitted` is the survey that the model was fitted to.
 */
export async function evaluate(
  model: Model,
  measured: Survey,
  context: WorkContext,
  fitted: Survey | null = null,
): Promise<Evaluation> {
  const { antenna, learned } = model.radio
  // Gains are scored without what is stated of each site, and powers with it.
  const gainsOf = model.network && createSiteGains(model.network, model.radio, terrainOf(model))
  const gains = gainsOf?.(measured)
  const logged = gains ? withoutSiteGains(measured, gains, 'stated') : measured
  const survey = alongRoutes(model, logged)
  const countOf = (radio: Survey['radio']): number => (radio.antenna ? beamCountOf(radio.antenna) : 0)
  // Powers and beams can be compared only if the model's antenna is the one that was measured.
  const isSameRadio = countOf(survey.radio) === countOf(model.radio)
  const radio = { ...survey.radio, ...(isSameRadio && learned && { learned }) }
  const { gainDb } = await linkFeatures({ ...onTerrain(survey, terrainOf(model)), radio }, partOf(context, 0, 0.1))
  const sweep = isSameRadio && antenna ? scoredBeams(survey) : 0
  const predicted = await predictLinks(model, survey, partOf(context, 0.1, 1), sweep)
  const stats = errorStats(predicted.gainDb, gainDb)
  if (stats.links === 0) throw new InputError('No link holds a measured power, so there is nothing to score.')

  const test = allRows(survey.count)
  const louderDb = (survey.radio.txPowerDbm ?? 0) - (model.radio.txPowerDbm ?? 0)
  const scoreBeams = ({ rsrpDbm, sweepBeam }: BeamChoices, statedDb?: Float32Array): BeamScores =>
    isSameRadio
      ? beamScores(survey, test, {
          rsrpDbm: rsrpDbm.map((dbm, link) => dbm + louderDb - (statedDb?.[link] ?? 0)),
          sweepBeam: sweep > 0 ? sweepBeam : new Int16Array(0),
        })
      : NO_BEAM_SCORES
  const known = model.method === 'draft' ? new Float32Array(0) : model.labels.gainDb
  const train = indicesWhere(known.length, (link) => !Number.isNaN(known[link]))
  const plain = fitted && gainsOf ? withoutSiteGains(fitted, gainsOf(fitted), 'stated') : fitted
  const knn = plain && train.length > 0 && predictKnn({ survey: plain, gainDb: known, train, test }, logged)
  return {
    ...stats,
    ...scoreBeams(predicted, gains?.statedDb),
    coverage90: coverage90(predicted.gainDb, predicted.gainSdDb, gainDb),
    los: survey.losTruth && losScores(predicted.pLos, survey.losTruth),
    knn: knn ? { ...errorStats(knn.gainDb, gainDb), ...scoreBeams(knn) } : null,
  }
}
