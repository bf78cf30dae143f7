import { allRows, concatenate, takeRows } from '../../common/arrays'
import { partOf, type WorkContext } from '../../common/context'
import { InputError } from '../../common/errors'
import { mean } from '../../common/math'
import type { Survey } from '../../survey/types'
import { boundsOf, takeLinks } from '../../world/links'
import { onTerrain } from '../../world/terrain'
import { type ChannelPredictions, joinPredictions, type Predictions } from '../predictions'
import { withPowers } from '../rsrp'
import { asRead, type LinkFloors, type SurveyFloors } from '../censoring'
import type { FitOptions } from '../types'
import { scoredBeams } from '../validate/beam-scores'
import { foldOffsetsDb, plusOffsets, type Relearn } from '../validate/fold-offsets'
import { baselinesKernel } from '../validate/kernels'
import type { Split } from '../validate/split'
import { nameMasts, splitBySites } from '../validate/split-sites'
import { summariseCases } from '../validate/summary'
import { fitStrongest, strongestKernel } from './beams/strongest'
import { channelOf } from './channel'
import { autoWarnings, omegaPrior } from './describe'
import { mapColumns } from './estimate'
import { lessOffsets } from './evidence/classes'
import { censor } from './evidence/observations'
import type { AutoModel } from './model'
import { buildingsNear } from './obstacles/layout'
import { heightGrid, mapObstacles } from './obstacles/stage'
import { fitStages } from './pipeline'
import { beamsOf, withBodyLoss } from './predict'
import { prepareSurvey } from './prepare'
import { type Fitted, STAGES } from './stages'
import { givenHeard } from './unheard'

const LEAST_LINKS = 20

/** Adds each fold's beams to what was predicted for its test links. */
function heldOutPowers(survey: Survey, split: Split, folds: Fitted[], heldOut: ChannelPredictions): Predictions {
  let end = 0
  const parts = split.folds.map(({ test }, i) => {
    end += test.length
    const channel = mapColumns([heldOut], ([values]) => values.slice(end - test.length, end))
    const { radio, beamMap } = folds[i]
    return withPowers(channel, takeLinks(survey, test), radio, beamsOf(radio, beamMap), scoredBeams(survey))
  })
  return joinPredictions(parts)
}

/** The floors of the folds' test links. A receiver that its fold never had is given the usual one, as on a map. */
function heldOutFloors({ own, usual }: SurveyFloors, { rxIds }: Survey, { folds }: Split): LinkFloors {
  const parts = folds.map(({ train, test }) => {
    const known = new Set(rxIds && takeRows(rxIds.index, train))
    return mapColumns([own, usual], ([ofOwn, ofUsual]) =>
      Float32Array.from(test, (link) => (!rxIds || known.has(rxIds.index[link]) ? ofOwn : ofUsual)[link]),
    )
  })
  return mapColumns(parts, concatenate)
}

/** What the folds predicted for their test links, with each one's offsets put back. */
function withOffsets(heldOut: ChannelPredictions, split: Split, offsetsDb: Float32Array[]): ChannelPredictions {
  const back = (gainsDb: Float32Array): Float32Array => plusOffsets(gainsDb, split, offsetsDb)
  const { gainDb, losGainDb, nlosGainDb } = heldOut
  return { ...heldOut, gainDb: back(gainDb), losGainDb: back(losGainDb), nlosGainDb: back(nlosGainDb) }
}

/** The default estimator. It is fitted on each fold to choose and calibrate its stages, and then on every link. */
export async function fitAuto(
  given: Survey,
  floors: SurveyFloors | null,
  options: FitOptions,
  context: WorkContext,
  relearn: Relearn | null = null,
): Promise<AutoModel> {
  const { cellM, seed, terrain = null, correct = true } = options
  const buildings =
    options.buildings?.length && buildingsNear(options.buildings, boundsOf(given)).length > 0 ? options.buildings : []
  const logged = onTerrain(given, terrain)
  // Refuses a grid that is too fine before any work is done.
  if (cellM !== null) heightGrid(boundsOf(logged), cellM)
  const prepared = await prepareSurvey(logged, correct, partOf(context, 0, 0.1))
  const { survey, measured, corrections, shifts, pace, askedRx } = prepared
  const observations = floors ? censor(prepared.observations, survey.powerDbm, floors.own) : prepared.observations
  const unnamed = takeLinks(survey, allRows(survey.count))
  const { omegaDb } = observations
  const { gainDb, powerDbm } = measured
  const heardLinks = gainDb.reduce((count, db) => count + +!Number.isNaN(db), 0)
  if (heardLinks < LEAST_LINKS) {
    throw new InputError(
      `A fit needs at least ${LEAST_LINKS} links that heard something, and the survey has ${heardLinks}. Measure more positions.`,
    )
  }

  const split = splitBySites(unnamed, seed)
  const links = nameMasts(unnamed, split)
  const offsetsDb = relearn && (await foldOffsetsDb(split, relearn))
  const foldObservations = offsetsDb?.map((db) => lessOffsets(observations, db)) ?? split.folds.map(() => observations)
  const input = { survey, links, observations, foldObservations, split, buildings, terrain, cellM, seed }
  // A UE's position was corrected by its own beams, so beams are scored where it was logged.
  const asLogged = { ...survey, rx: askedRx }
  const scored = { survey: { ...asLogged, powerDbm }, gainDb, split }
  const beamFolds = survey.beamCount > 1 && split.sites ? split.folds : []
  const [[baselines], nearPowers, { folds, whole, calibration, siteCalibration, heldOut: byFolds, ...cases }] =
    await Promise.all([
      context.map(baselinesKernel, [{ ...scored, survey: { ...scored.survey, rx: logged.rx }, offsetsDb }]),
      context.map(
        strongestKernel,
        beamFolds.map((fold) => ({ survey: asLogged, ...fold })),
      ),
      fitStages(input, partOf(context, 0.1, 1)),
    ])

  const channel = channelOf(whole)
  const heldOut = offsetsDb ? withOffsets(byFolds, split, offsetsDb) : byFolds
  // A receiver with a floor gives a reading however weak the signal is, so there being heard says nothing.
  const ceilingDb = Float32Array.from(concatenate(split.folds.map((fold) => fold.test)), (link) =>
    Number.isFinite(floors?.own.floorDbm[link]) ? Infinity : observations.ceilingDb[link],
  )
  const silentLinks = survey.count - heardLinks
  const signal = heldOutPowers(scored.survey, split, folds, silentLinks > 0 ? givenHeard(heldOut, ceilingDb) : heldOut)
  const powers = floors ? asRead(signal, heldOutFloors(floors, survey, split)) : signal
  const { strongest, heldOut: predicted } = fitStrongest(asLogged, nearPowers, cases.atSites, powers)
  const validation = summariseCases(scored, withBodyLoss(predicted, corrections.bodyLoss), baselines, cases)
  return {
    method: 'auto',
    settings: { method: 'auto', cellM, lambda: null, seed, ...(!correct && { correct }) },
    frame: survey.frame,
    radio: survey.radio,
    bounds: boundsOf(survey),
    links: survey.count,
    los: channel.only === 'nlos' ? null : channel.los,
    nlos: channel.only === 'los' ? null : channel.nlos,
    losFraction: mean(whole.pLos.map((p) => +(p > 0.5))),
    psi: channel.only ? null : omegaPrior(omegaDb, whole.pLos),
    labels: { gainDb, omegaDb, pLos: whole.pLos },
    ...mapObstacles(whole, buildings),
    choices: STAGES.flatMap((stage) => stage.describe?.(whole) ?? []),
    validation,
    warnings: autoWarnings(survey, options, channel, validation, silentLinks),
    channel,
    calibration,
    siteCalibration,
    strongest,
    corrections,
    shifts,
    pace,
    isOfSignal: floors !== null,
  }
}
