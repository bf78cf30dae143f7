import { indicesWhere } from '../../common/arrays'
import { clamp, sigmoid } from '../../common/math'
import { dot } from '../../common/regress/linear'
import { type ChannelPredictions, mixtureSdDb } from '../predictions'
import type { Calibration, Calibrations } from './channel'
import { takeEstimate } from './estimate'
import { gateDesign } from './obstacles/gate'
import type { Estimate } from './stage'
import { WEIGHTED_STAGES } from './stages'

/** Of the spread's logarithm, however far the gain is from the survey's. */
const MOST_SD_CHANGE = 0.5

/** The prediction that an estimate makes under a calibration. */
export function blend(estimate: Estimate, calibration: Calibration): ChannelPredictions {
  const { sdScale, sdPerDb, sdPivotDb } = calibration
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
  const terms = WEIGHTED_STAGES.flatMap(({ name, weighting }) => {
    const weights = weighting.read(calibration)
    const own = estimate.terms.filter(({ stage }) => stage === name)
    return weights ? own.map((term, k) => ({ ...term, weight: weights[k] })) : []
  })
  const gate = gateDesign(estimate)
  for (let link = 0; link < count; link++) {
    const pLos = sigmoid(dot(gate, link, calibration.gate)) * estimate.pClearOutside[link]
    let losDb = estimate.losDb[link]
    let nlosDb = estimate.nlosDb[link]
    const lawDb = pLos * losDb + (1 - pLos) * nlosDb
    let left = 1
    for (const term of terms) {
      if (term.losDb) losDb += term.weight * (term.losDb[link] - (term.isGain ? lawDb : 0))
      if (term.nlosDb) nlosDb += term.weight * (term.nlosDb[link] - (term.isGain ? lawDb : 0))
      if (term.varianceLeft) left *= Math.sqrt(term.varianceLeft[link])
    }
    const gainDb = pLos * losDb + (1 - pLos) * nlosDb
    left *= Math.exp(clamp(sdPerDb * (gainDb - sdPivotDb), -MOST_SD_CHANGE, MOST_SD_CHANGE))
    out.pLos[link] = pLos
    out.losGainDb[link] = losDb
    out.nlosGainDb[link] = nlosDb
    out.losSdDb[link] = sdScale * left * calibration.losSdDb
    out.nlosSdDb[link] = sdScale * left * calibration.nlosSdDb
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
