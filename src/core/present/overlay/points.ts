import { takeRows } from '../../common/arrays'
import { asFitted } from '../../model/corrected'
import type { FittedModel } from '../../model/model'
import { takeLinks } from '../../world/links'
import { createPredictor } from '../../model/predictor'
import { siteOfLinks } from '../../radio/sites'
import { networkOf, strongestDbm } from '../../survey/sites/network'
import type { Survey } from '../../survey/types'
import { thinnedIndices } from './thin'

/** Measured links to draw on the map. */
export interface MeasuredPoints {
  count: number
  /** The survey's links, of which these are a random sample. */
  total: number
  /** x, y, z for each link in turn. */
  tx: Float64Array
  rx: Float64Array
  /** The strongest beam's. NaN where nothing was heard. */
  powerDbm: Float32Array
  /** Each link's place among the survey's sites, or −1. */
  site: Int32Array
  /** These two need a model fitted to the survey: the class it gave each link, and predicted less measured gain. */
  pLos: Float32Array | null
  residualDb: Float32Array | null
}

export function measuredPoints(survey: Survey, model: FittedModel | null, most: number): MeasuredPoints {
  const rows = thinnedIndices(survey.count, most)
  const links = takeLinks(model ? asFitted(model, survey) : survey, rows)
  const residuals = (fitted: FittedModel): Float32Array =>
    createPredictor(fitted)(links).gainDb.map((gainDb, i) => gainDb - fitted.labels.gainDb[rows[i]])
  return {
    count: links.count,
    total: survey.count,
    tx: links.tx,
    rx: links.rx,
    powerDbm: Float32Array.from(rows, (link) => strongestDbm(survey, link)),
    site: takeRows(siteOfLinks(networkOf(survey), survey), rows),
    pLos: model && takeRows(model.labels.pLos, rows),
    residualDb: model && residuals(model),
  }
}
