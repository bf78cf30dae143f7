import { sharedArray } from '../common/arrays'
import { type Corrections, NO_CORRECTIONS } from '../learn/auto/correct/corrections'
import { atUsualSpeed } from '../learn/auto/correct/pace'
import type { Links } from '../world/types'
import type { Model } from './model'

export const correctionsOf = (model: Model): Corrections =>
  model.method === 'auto' ? model.corrections : NO_CORRECTIONS

/**
 * Links to be predicted, each moved for its own speed if they follow routes and the survey's positions lagged.
 * Otherwise the same object.
 */
export const alongRoutes = <Asked extends Links>(model: Model, links: Asked): Asked =>
  atUsualSpeed(model.method === 'auto' ? model.pace : null, links)

/** For a model whose survey lagged: whether a file's rows were moved by `alongRoutes`. */
export function paceNotes(model: Model, wereMoved: boolean): string[] {
  if (!correctionsOf(model).ueLag) return []
  return [
    wereMoved
      ? 'The rows follow routes like the survey’s, whose positions lag its readings, so each was predicted for its own speed. To take rows singly, fit with --no-correct.'
      : 'The rows follow no routes like the survey’s, so each was predicted for the usual speed at its place. The held-out figures are for rows in the order and at the rate of a log.',
  ]
}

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
