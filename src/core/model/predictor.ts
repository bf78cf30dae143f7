import { chunkRanges } from '../common/arrays'
import { defineKernel, type WorkContext } from '../common/context'
import { clamp } from '../common/math'
import { createAutoPredictor } from '../learn/auto/predict'
import { createDraftPredictor } from '../learn/draft/predict'
import { createPaperPredictor } from '../learn/paper/predict'
import { joinPredictions, type Predictions, type Predictor } from '../learn/predictions'
import { directBeamsOf, withPowers } from '../learn/rsrp'
import { sliceLinks } from '../world/links'
import { onTerrain } from '../world/terrain'
import type { Links } from '../world/types'
import type { Model } from './model'
import { withSites } from './network'
import { isTraced, terrainOf } from './terrain'

export type { Predictor }

const prepared = new WeakMap<Model, Predictor>()

function prepare(model: Model): Predictor {
  if (model.method === 'auto') return createAutoPredictor(model)
  const predictChannel = model.method === 'draft' ? createDraftPredictor(model.scenery) : createPaperPredictor(model)
  const beams = directBeamsOf(model.radio)
  return (given, sweep = 0) => {
    const links = onTerrain(given, terrainOf(model))
    return withPowers(predictChannel(links), links, model.radio, beams, sweep)
  }
}

/** The one predictor behind point queries, maps and plans. It is built once for each model object. */
export function createPredictor(model: Model): Predictor {
  const predictor = prepared.get(model) ?? withSites(prepare(model), model)
  prepared.set(model, predictor)
  return predictor
}

interface PredictTask {
  model: Model
  /** The same for every task, so that they reach a thread as one copy. */
  links: Links
  start: number
  end: number
  sweep: number
}

export const predictKernel = defineKernel('predict', ({ model, links, start, end, sweep }: PredictTask) =>
  createPredictor(model)(sliceLinks(links, start, end), sweep),
)

/**
 * Even a drag's few links are shared out, and a chunk is short enough for a cancelled map to make way for the next.
 * Among given buildings a link costs ten times as much.
 */
const CHUNK_LINKS = { usual: { least: 150, most: 1600 }, traced: { least: 10, most: 40 } }
const CHUNKS = 6

/** `createPredictor` for many links, on every thread. */
export async function predictLinks(model: Model, links: Links, context: WorkContext, sweep = 0): Promise<Predictions> {
  const { least, most } = CHUNK_LINKS[isTraced(model) ? 'traced' : 'usual']
  if (links.count <= least) return createPredictor(model)(links, sweep)
  context.progress(0, 'Predicting')
  const size = clamp(Math.ceil(links.count / CHUNKS), least, most)
  const chunks = chunkRanges(links.count, size).map((range) => ({ model, links, ...range, sweep }))
  return joinPredictions(await context.map(predictKernel, chunks))
}
