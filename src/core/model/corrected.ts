import { sharedArray } from '../common/arrays'
import { type Corrections, NO_CORRECTIONS } from '../learn/auto/correct/corrections'
import type { Links } from '../world/types'
import type { Model } from './model'

export const correctionsOf = (model: Model): Corrections =>
  model.method === 'auto' ? model.corrections : NO_CORRECTIONS

/** The survey that a model was fitted to, at the positions that the fit gave its links. */
export function asFitted<Fitted extends Links>(model: Model, survey: Fitted): Fitted {
  if (model.method !== 'auto') return survey
  const moved = (ends: Float64Array, shiftsM: Float32Array | null): Float64Array => {
    if (!shiftsM) return ends
    const out = sharedArray(Float64Array, ends.length)
    for (let i = 0; i < out.length; i++) out[i] = ends[i] + shiftsM[i]
    return out
  }
  return { ...survey, tx: moved(survey.tx, model.shifts.txM), rx: moved(survey.rx, model.shifts.rxM) }
}
