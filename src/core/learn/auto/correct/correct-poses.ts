import { sharedArray, sharedColumn } from '../../../common/arrays'
import { defineKernel } from '../../../common/context'
import { mean, quantile, tScore } from '../../../common/math'
import { deriveSeed } from '../../../common/random'
import { alignLinks } from '../../../radio/alignment'
import type { Survey } from '../../../survey/types'
import { Adjustment, type Solution } from './adjustment'
import { type Bearing, takeBearings } from './bearings'
import { type Corrections, NO_CORRECTIONS, type Shifts } from './corrections'

const MOST_LINKS = 60_000
const GLANCE_LINKS = 1500
const LEAST_BEARINGS = 60
/** Where the usual clear link is nearer its logged direction than this share of its own misfit, there is nothing to find. */
const WORTH_TRYING = 0.7
/** A fault is corrected only if that cuts the held-out pointing error by this share, and by more than chance would. */
const LEAST_GAIN = 0.04
const LEAST_T_SCORE = 3
/** A phone's GNSS, until the survey says better. */
const USUAL_DRIFT = { sdM: 3, timeS: 60 }
const DRIFT_TIMES_S = [20, 300]

/** Links that left one place at one time share their errors, so they are held out together. */
function isHeldOut({ tx, timeMs }: Survey, link: number): boolean {
  const parts = [tx[3 * link], tx[3 * link + 1], ((timeMs?.[link] ?? 0) % 1e9) / 100]
  return parts.reduce((hash, part) => deriveSeed(hash, Math.round(10 * part)), 0) % 4 === 0
}

/** The solution that keeps only the faults whose correction helps to predict held-out bearings. */
function chooseFaults(adjustment: Adjustment, train: Bearing[], test: Bearing[]): Solution {
  const settle = (from: Solution, steps: number): Solution =>
    steps === 0 ? from : settle(adjustment.improve(from, train, usualError(adjustment, from, test)), steps - 1)
  const costsOf = (solution: Solution): number[] =>
    adjustment.errors(solution, test).map((error) => Math.log(0.02 + error) / 2)
  const helps = (solution: Solution, without: Solution): boolean => {
    const costs = costsOf(solution)
    const gains = costsOf(without).map((cost, i) => cost - costs[i])
    return mean(gains) > LEAST_GAIN && tScore(gains) > LEAST_T_SCORE
  }

  let best = settle(adjustment.start(USUAL_DRIFT), 6)
  if (best.faults.includes('drift')) {
    const sdM = Math.max(0.3, Math.sqrt(mean(best.driftM.map((partM) => partM * partM))))
    const hasTimes = adjustment.tracks.some(({ timesS }) => timesS.length > 1)
    best = [USUAL_DRIFT.timeS, ...(hasTimes ? DRIFT_TIMES_S : [])]
      .map((timeS) => settle({ ...best, prior: { sdM, timeS } }, 2))
      .reduce((a, b) => (mean(costsOf(b)) < mean(costsOf(a)) ? b : a))
  }
  for (const fault of best.faults) {
    const without = settle({ ...best, faults: best.faults.filter((each) => each !== fault) }, 4)
    if (!helps(best, without)) best = without
  }
  const none = { ...adjustment.start(USUAL_DRIFT), faults: [] }
  return helps(best, none) ? best : none
}

const usualError = (adjustment: Adjustment, solution: Solution, test: Bearing[]): number =>
  Math.max(0.01, quantile(adjustment.errors(solution, test), 0.5))

export interface CorrectedPoses {
  survey: Survey
  corrections: Corrections
  shifts: Shifts
}

function applySolution(logged: Survey, adjustment: Adjustment, { faults, unknowns, driftM }: Solution): CorrectedPoses {
  const clockOffsetS = faults.includes('clock') ? unknowns[0] : null
  const alignments = (faults.includes('heading') || faults.includes('tilt') ? adjustment.transmitters : []).map(
    (id, i) => {
      const [headingDeg, pitchDeg, rollDeg] = unknowns.slice(1 + 3 * i, 4 + 3 * i)
      return { txId: logged.txIds?.names[id] ?? null, headingDeg, pitchDeg, rollDeg }
    },
  )
  const posed = alignLinks(clockOffsetS === null ? logged : adjustment.log.shifted(clockOffsetS), alignments)
  const txM = clockOffsetS === null ? null : sharedColumn(posed.tx.length, (i) => posed.tx[i] - logged.tx[i])
  const corrections = { ...NO_CORRECTIONS, alignments, clockOffsetS }
  if (!faults.includes('drift')) return { survey: posed, corrections, shifts: { txM, rxM: null } }

  const rxM = sharedColumn(logged.rx.length, (i) =>
    i % 3 === 2 ? 0 : (driftM[2 * adjustment.fixOfLink[Math.floor(i / 3)] + (i % 3)] ?? 0),
  )
  const rx = sharedArray(Float64Array, rxM.length)
  for (let i = 0; i < rx.length; i++) rx[i] = logged.rx[i] + rxM[i]
  const squares = new Float64Array(driftM.length / 2).map((_, fix) => driftM[2 * fix] ** 2 + driftM[2 * fix + 1] ** 2)
  const drift = {
    ues: adjustment.tracks.length,
    rmsM: Math.sqrt(mean(squares)),
    mostM: Math.sqrt(quantile(squares, 1)),
  }
  return { survey: { ...posed, rx }, corrections: { ...corrections, drift }, shifts: { txM, rxM } }
}

/**
 * A clear link's beams point at its UE more exactly than GNSS, a compass and two clocks do, so they can correct those.
 * Null where no correction helps held-out links.
 */
export function correctPoses(survey: Survey): CorrectedPoses | null {
  const glance = takeBearings(survey, GLANCE_LINKS)
  if (glance.length < LEAST_BEARINGS) return null
  const adjustment = new Adjustment(survey, glance)
  const logged = adjustment.start(USUAL_DRIFT)
  if (usualError(adjustment, logged, glance) < WORTH_TRYING) return null

  const bearings = takeBearings(survey, MOST_LINKS)
  let isTest = ({ link }: Bearing): boolean => isHeldOut(survey, link)
  const testShare = bearings.filter(isTest).length / bearings.length
  // A few masts and no times: what is left to hold out is UE positions.
  if (testShare < 0.1 || testShare > 0.5)
    isTest = ({ link }) => deriveSeed(Math.round(survey.rx[3 * link]), Math.round(survey.rx[3 * link + 1])) % 4 === 0
  const test = bearings.filter(isTest)
  const train = bearings.filter((bearing) => !isTest(bearing))
  if (test.length < LEAST_BEARINGS / 6) return null
  const chosen = chooseFaults(adjustment, train, test)
  if (chosen.faults.length === 0) return null

  const error = usualError(adjustment, chosen, test)
  const final = [1, 2, 3].reduce((solution) => adjustment.improve(solution, bearings, error), chosen)
  const corrected = applySolution(survey, adjustment, final)
  const [beforeDeg, afterDeg] = [logged, chosen].map((solution) => adjustment.medianErrorDeg(solution, test))
  return { ...corrected, corrections: { ...corrected.corrections, pointing: { beforeDeg, afterDeg } } }
}

export const posesKernel = defineKernel('correct-poses', correctPoses)
