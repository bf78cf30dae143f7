import { readBeamsDbm } from '../../survey/partial-reports'
import type { Survey } from '../../survey/types'
import type { Predictions } from '../predictions'
import type { BeamScores } from '../types'
import { errorStats } from './score'

export type BeamChoices = Pick<Predictions, 'rsrpDbm' | 'sweepBeam'>

/** How many beams of each link the scores need. */
export const scoredBeams = ({ beamCount }: Survey): number => (beamCount > 1 ? Math.min(3, beamCount) : 0)

/** Scores what was predicted for some of a survey's links. A beam that was not reported is as in `readBeamsDbm`. */
export function beamScores(survey: Survey, rows: Int32Array, { rsrpDbm, sweepBeam }: BeamChoices): BeamScores {
  const sweep = sweepBeam.length / rows.length
  const beamsDbm = new Float64Array(survey.beamCount)
  const sums = { lossDb: 0, top1: 0, top3: 0 }
  const strongestDbm = Float64Array.from(rows, (link, i) => {
    const dbm = readBeamsDbm(survey, link, beamsDbm)
    if (Number.isNaN(dbm) || sweep === 0) return dbm
    const tried = sweepBeam.subarray(i * sweep, (i + 1) * sweep)
    sums.lossDb += dbm - beamsDbm[tried[0]]
    sums.top1 += +(beamsDbm[tried[0]] === dbm)
    sums.top3 += +tried.some((beam) => beamsDbm[beam] === dbm)
    return dbm
  })
  const { links, rmseDb } = errorStats(rsrpDbm, strongestDbm)
  const meanOf = (sum: number): number | null => (links > 0 && sweep > 0 ? sum / links : null)
  return {
    rsrpRmseDb: links > 0 ? rmseDb : null,
    beamLossDb: meanOf(sums.lossDb),
    top1: meanOf(sums.top1),
    top3: meanOf(sums.top3),
  }
}
