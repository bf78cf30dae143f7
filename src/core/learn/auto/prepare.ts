import { indicesWhere, sharedColumn } from '../../common/arrays'
import { partOf, type WorkContext } from '../../common/context'
import { mean } from '../../common/math'
import type { Survey } from '../../survey/types'
import { bodyLossKernel } from './correct/body-loss'
import { type CorrectedPoses, posesKernel } from './correct/correct-poses'
import { NO_CORRECTIONS } from './correct/corrections'
import { paceKernel } from './correct/find-pace'
import type { Pace } from './correct/pace'
import { type LinkObservations, observe } from './evidence/observations'
import { describedFit, learnedIsBetter } from './patterns/choose-patterns'
import { patternsKernel } from './patterns/learn-patterns'

interface PacedPoses extends CorrectedPoses {
  pace: Pace | null
  /** The UEs where a later log would put them: their speeds are allowed for, but not what their own beams showed. */
  askedRx: Float64Array
}

/** A survey as the stages learn from it. The one that was imported is never changed. */
export interface PreparedSurvey extends PacedPoses {
  observations: LinkObservations
  /** The powers and gains with any body loss still in them, which is what predictions are scored against. */
  measured: { powerDbm: Float32Array; gainDb: Float32Array }
}

const asLogged = (survey: Survey): CorrectedPoses => ({
  survey,
  corrections: NO_CORRECTIONS,
  shifts: { txM: null, rxM: null },
})

/** Settles the beams' patterns and the poses. Each is found from the other, so they take turns. */
async function calibrateRadio(logged: Survey, correct: boolean, context: WorkContext): Promise<CorrectedPoses> {
  const { beamCount, powerDbm, radio } = logged
  if (beamCount === 1 || !radio.antenna) return asLogged(logged)
  const rows = indicesWhere(logged.count, (link) =>
    powerDbm.subarray(link * beamCount, (link + 1) * beamCount).some((dbm) => !Number.isNaN(dbm)),
  )
  const pose = async (survey: Survey): Promise<CorrectedPoses> =>
    (correct ? (await context.map(posesKernel, [survey]))[0] : null) ?? asLogged(survey)

  context.progress(0, 'Checking the beams against the positions')
  const described = radio.antenna.kind === 'unknown' ? asLogged(logged) : await pose(logged)
  const fits = describedFit(described.survey)
  if (rows.length === 0 || fits === 'well') return described

  context.progress(0.4, 'Learning the beams’ patterns')
  // Patterns learned under a wrong heading would hide it, so they start from what a roughly right array has shown.
  const [first] = await context.map(patternsKernel, [{ survey: fits === 'roughly' ? described.survey : logged, rows }])
  const learned = await pose({ ...logged, radio: { ...radio, learned: first.learned } })
  const isMoved = learned.corrections.pointing !== null
  const [fit] = isMoved ? await context.map(patternsKernel, [{ survey: learned.survey, rows }]) : [first]
  if (!learnedIsBetter(described.survey, fit)) return described
  return { ...learned, survey: { ...learned.survey, radio: { ...radio, learned: fit.learned } } }
}

/** Brings all passes to one speed first, which needs no patterns. */
async function calibratePaced(logged: Survey, correct: boolean, context: WorkContext): Promise<PacedPoses> {
  const [found] = correct && logged.beamCount > 1 ? await context.map(paceKernel, [logged]) : [null]
  const posed = await calibrateRadio(found ? { ...logged, rx: found.rx } : logged, correct, context)
  if (!found) return { ...posed, pace: null, askedRx: logged.rx }
  const { pace, rx } = found
  const rmsM = Math.sqrt(3 * mean(rx.map((value, i) => (value - logged.rx[i]) ** 2)))
  return {
    survey: posed.survey,
    corrections: { ...posed.corrections, ueLag: { readings: pace.lagReadings, rmsM } },
    shifts: { ...posed.shifts, rxM: sharedColumn(logged.rx.length, (i) => posed.survey.rx[i] - logged.rx[i]) },
    pace,
    askedRx: rx,
  }
}

export async function prepareSurvey(logged: Survey, correct: boolean, context: WorkContext): Promise<PreparedSurvey> {
  const posed = await calibratePaced(logged, correct, partOf(context, 0, 0.7))
  const { survey } = posed
  const observations = await observe(survey, partOf(context, 0.7, 0.8))
  const measured = { powerDbm: survey.powerDbm, gainDb: observations.gainDb }
  const [found] = correct && survey.timeMs ? await context.map(bodyLossKernel, [{ survey, observations }]) : [null]
  if (!found) return { ...posed, observations, measured }

  // The beams' shape stands as it was measured; only the level is put back.
  const restored = (values: Float32Array, width: number): Float32Array =>
    sharedColumn(values.length, (i) => values[i] + found.lossDb[Math.floor(i / width)])
  return {
    ...posed,
    survey: { ...survey, powerDbm: restored(survey.powerDbm, survey.beamCount) },
    corrections: { ...posed.corrections, bodyLoss: found.bodyLoss },
    observations: { ...observations, gainDb: restored(observations.gainDb, 1) },
    measured,
  }
}
