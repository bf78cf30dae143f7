import { sigmoid } from '../../common/math'
import { dot } from '../../common/regress/linear'
import type { ChannelPredictions } from '../predictions'
import type { Calibration } from './channel'
import { mixtureSdDb } from './evidence/mixture'
import { gateDesign } from './obstacles/gate'
import type { Estimate } from './stage'
import { WEIGHTED_STAGES } from './stages'

/** The prediction that an estimate makes under a calibration. */
export function blend(estimate: Estimate, calibration: Calibration): ChannelPredictions {
  const { sdScale } = calibration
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
    out.pLos[link] = pLos
    out.losGainDb[link] = losDb
    out.nlosGainDb[link] = nlosDb
    out.losSdDb[link] = sdScale * left * calibration.losSdDb
    out.nlosSdDb[link] = sdScale * left * calibration.nlosSdDb
    out.gainDb[link] = pLos * losDb + (1 - pLos) * nlosDb
    out.gainSdDb[link] = mixtureSdDb(pLos, sdScale * left * (losDb - nlosDb), out.losSdDb[link], out.nlosSdDb[link])
  }
  return out
}
