import { joinColumns } from '../common/arrays'
import { defineKernel, type WorkContext } from '../common/context'
import { powerToDb } from '../common/math'
import type { Model } from './model'
import { chunkLinks } from '../world/links'
import type { Links } from '../world/types'
import { createBeamPattern } from '../radio/beams'
import { PlatformDirection } from '../radio/orientation'
import { createAutoPredictor } from '../learn/auto/predict'
import { createPaperPredictor } from '../learn/paper/predict'
import type { Predictions } from '../learn/predictions'

export type Predictor = (links: Links) => Predictions

const prepared = new WeakMap<Model, Predictor>()

function prepare(model: Model): Predictor {
  const predictChannel = model.method === 'auto' ? createAutoPredictor(model) : createPaperPredictor(model)
  const pattern = model.radio.antenna && createBeamPattern(model.radio.antenna)
  const direction = new PlatformDirection()
  const txPowerDbm = model.radio.txPowerDbm ?? 0
  return (links) => {
    const { count } = links
    const channel = predictChannel(links)
    const rsrpDbm = channel.gainDb.map((gainDb) => gainDb + txPowerDbm)
    const bestBeam = new Int16Array(count).fill(-1)
    for (let link = 0; pattern && link < count; link++) {
      const best = pattern.best(direction.along(links, link))
      bestBeam[link] = best.beam
      rsrpDbm[link] += powerToDb(best.gain)
    }
    return { ...channel, rsrpDbm, bestBeam }
  }
}

/** The one predictor behind point queries, maps and plans. It is built once for each model object. */
export function createPredictor(model: Model): Predictor {
  const predictor = prepared.get(model) ?? prepare(model)
  prepared.set(model, predictor)
  return predictor
}

export const predictKernel = defineKernel('predict', ({ model, links }: { model: Model; links: Links }) =>
  createPredictor(model)(links),
)

const CHUNK_LINKS = 5000

/** `createPredictor` for many links, on every thread. */
export async function predictLinks(model: Model, links: Links, context: WorkContext): Promise<Predictions> {
  if (links.count <= CHUNK_LINKS) return createPredictor(model)(links)
  context.progress(0, 'Predicting')
  const chunks = chunkLinks(links, CHUNK_LINKS).map((part) => ({ model, links: part }))
  return joinColumns(await context.map(predictKernel, chunks))
}
