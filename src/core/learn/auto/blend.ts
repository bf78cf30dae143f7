import { indicesWhere } from '../../common/arrays'
import { clamp, sigmoid } from '../../common/math'
import { dot } from '../../common/regress/linear'
import { type ChannelPredictions, mixtureSdDb } from '../predictions'
import type { Calibration, Calibrations } from './channel'
import { takeEstimate } from './estimate'
import { gateDesign } from './obstacles/gate'
import type { Estimate, Term } from './stage'
import { WEIGHTED_STAGES } from './stages'

/** Of the spread's logarithm, however far the gain or the doubts are from the survey's. */
const MOST_SD_CHANGE = { byGain: 0.5, byDoubts: 0.7 }

/** The terms of the stages that a calibration has on, with their weights. */
export const weighedTerms = ({ terms }: Estimate, calibration: Calibration): (Term & { weight: number })[] =>
  WEIGHTED_STAGES.flatMap(({ name, weighting }) => {
    const weights = weighting.read(calibration)
    return weights
      ? terms.filter(({ stage }) => stage === name).map((term, k) => ({ ...term, weight: weights[k] }))
      : []
  })

/** How far one of a term's values would move a link's gain, at full weight. */
export const shiftDb = ({ isGain }: Term, valueDb: number, lawDb: number): number =>
  isGain ? valueDb - lawDb || 0 : valueDb

/** The prediction that an estimate makes under a calibration. */
export function blend(estimate: Estimate, calibration: Calibration): ChannelPredictions {
  const { sdScale, sdPerDb, sdPivotDb, sdByDoubt, sdFloorDb } = calibration
  const count = estimate.losDb.length
  const column = (): Float32Array => new Float32Array(count)
  const out: ChannelPredictions = {
    pLos: column(),
    gainDb: column(),
    gainSdDb: column(),
    losGainDb: column(),
    losSdDb: column(),
    nlosGainDb: column(),
    nlosSdDb: column(),
    evidence: estimate.evidence,
  }
  const terms = weighedTerms(estimate, calibration)
  const doubts = terms.flatMap((term) => term.doubts ?? [])
  const { byGain, byDoubts } = MOST_SD_CHANGE
  const gate = gateDesign(estimate)
  for (let link = 0; link < count; link++) {
    const pLos = sigmoid(dot(gate, link, calibration.gate)) * estimate.pClearOutside[link]
    let losDb = estimate.losDb[link]
    let nlosDb = estimate.nlosDb[link]
    const lawDb = pLos * losDb + (1 - pLos) * nlosDb
    let left = 1
    for (const term of terms) {
      if (term.losDb) losDb += term.weight * shiftDb(term, term.losDb[link], lawDb)
      if (term.nlosDb) nlosDb += term.weight * shiftDb(term, term.nlosDb[link], lawDb)
      if (term.varianceLeft) left *= Math.sqrt(term.varianceLeft[link])
    }
    const gainDb = pLos * losDb + (1 - pLos) * nlosDb
    let doubt = 0
    for (let k = 0; k < sdByDoubt.length; k++) doubt += sdByDoubt[k].slope * (doubts[k][link] - sdByDoubt[k].pivot)
    left *= Math.exp(clamp(sdPerDb * (gainDb - sdPivotDb), -byGain, byGain) + clamp(doubt, -byDoubts, byDoubts))
    out.pLos[link] = pLos
    out.losGainDb[link] = losDb
    out.nlosGainDb[link] = nlosDb
    out.losSdDb[link] = sdScale * Math.sqrt((left * calibration.losSdDb) ** 2 + sdFloorDb ** 2)
    out.nlosSdDb[link] = sdScale * Math.sqrt((left * calibration.nlosSdDb) ** 2 + sdFloorDb ** 2)
    out.gainDb[link] = gainDb
    out.gainSdDb[link] = mixtureSdDb(pLos, sdScale * left * (losDb - nlosDb), out.losSdDb[link], out.nlosSdDb[link])
  }
  return out
}

/** Puts what was predicted for some rows in their places. */
export function setRows(all: ChannelPredictions, rows: Int32Array, part: ChannelPredictions): void {
  for (const name of Object.keys(part) as (keyof ChannelPredictions)[])
    for (let i = 0; i < rows.length; i++) all[name][rows[i]] = part[name][i]
}

/** Gives each link the calibration of its own case. */
export function blendByCase(estimate: Estimate, { calibration, siteCalibration }: Calibrations): ChannelPredictions {
  const { site } = estimate
  const atSites = indicesWhere(site.length, (link) => site[link] >= 0)
  if (!siteCalibration || atSites.length === 0) return blend(estimate, calibration)
  if (atSites.length === site.length) return blend(estimate, siteCalibration)
  const all = blend(estimate, calibration)
  setRows(all, atSites, blend(takeEstimate(estimate, atSites), siteCalibration))
  return all
}
