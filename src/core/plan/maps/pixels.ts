import { chunkRanges } from '../../common/arrays'
import { quietly, type WorkContext } from '../../common/context'
import { dbToPower, powerToDb } from '../../common/math'
import { signalsDbm } from '../../learn/predictions'
import { restoreServer } from '../../learn/sites/shortfalls'
import type { Model } from '../../model/model'
import { predictLinks } from '../../model/predictor'
import type { Footprints } from '../../world/footprint-index'
import { LEAST_SITES_TO_SKIP, type PairPredictor, predictAll, predictContenders } from './contenders'
import { createCountedTest } from './counted'
import { coverageProbability } from './coverage'
import type { Spot } from './extent'
import { LAYER_NAMES } from './layers'
import { headingOf, serversOf, wholeCarriersOf } from './servers'
import { noiseDbm, throughputMbps } from './service'
import { pairLinks } from './site-links'
import type { MapLayers, MapRequest } from './types'
import { createUnknownTest } from './unknown'

/** Bounds the memory of a large map, and sets how often it reports progress. */
export const LINKS_PER_BATCH = 100_000
/** About one pair of a site and a pixel in this many is predicted, where sites that can't win are skipped. */
const PAIRS_PER_CONTENDER = 4

export interface Pixels {
  count: number
  pixelAreaM2: number
  /** In the model's frame. */
  centreOf(pixel: number): Spot
}

/** Every layer at each pixel's centre, straight from the predictor, for the site that serves the pixel best. */
export async function predictPixels(
  model: Model,
  request: MapRequest,
  pixels: Pixels,
  context: WorkContext,
  buildings: Footprints | null,
): Promise<MapLayers> {
  const { fixed, heightM, yawDeg, thresholdDbm, service } = request
  const servers = serversOf(model, request)
  const sites = servers.map(({ site }) => site)
  const headingsDeg = sites.map((site) => (fixed === 'tx' ? headingOf(model, site, yawDeg) : yawDeg))
  // Sites that receive don't disturb each other.
  const rivals = servers.map((own) =>
    servers.flatMap((other, server) =>
      fixed === 'tx' && other !== own && other.carrier === own.carrier ? server : [],
    ),
  )
  const wholeCarriers = wholeCarriersOf(model, request, servers)
  const noiseMw = dbToPower(noiseDbm(service))
  const [isUnknown, isCounted] = [
    createUnknownTest(model, request),
    createCountedTest(request, model.heights, buildings),
  ]
  const columns = Object.fromEntries(LAYER_NAMES.map((name) => [name, new Float32Array(pixels.count)]))
  const layers = { ...columns, counted: new Uint8Array(pixels.count) } as MapLayers
  const predict: PairPredictor = (points, pairs) =>
    predictLinks(model, pairLinks(sites, points, pairs, fixed, headingsDeg), quietly(context))
  // A site that interferes counts wherever it loses, too.
  const skips = sites.length >= LEAST_SITES_TO_SKIP && rivals.every(({ length }) => length === 0)
  const pairsPerBatch = (skips ? PAIRS_PER_CONTENDER : 1) * LINKS_PER_BATCH
  for (const { start, end } of chunkRanges(pixels.count, Math.ceil(pairsPerBatch / sites.length))) {
    context.progress(start / pixels.count, 'Predicting the map')
    const points = Array.from({ length: end - start }, (_, i) => {
      const { x, y } = pixels.centreOf(start + i)
      return { x, y, z: heightM }
    })
    const { predicted, linkOfPair } = await (skips
      ? predictContenders(sites, points, Math.sqrt(pixels.pixelAreaM2), predict)
      : predictAll(sites, points, predict))
    const signalDbm = signalsDbm(predicted)
    for (let pixel = start; pixel < end; pixel++) {
      for (const cells of wholeCarriers)
        restoreServer(
          predicted,
          cells.map((cell) => linkOfPair[cell * points.length + pixel - start]),
        )
      let server = -1
      let link = -1
      for (let site = 0; site < sites.length; site++) {
        const other = linkOfPair[site * points.length + pixel - start]
        if (other < 0 || (link >= 0 && !(signalDbm[other] > signalDbm[link]))) continue
        server = site
        link = other
      }
      let interferenceMw = 0
      for (const rival of rivals[server])
        interferenceMw += dbToPower(signalDbm[linkOfPair[rival * points.length + pixel - start]])
      layers.gain_db[pixel] = predicted.gainDb[link]
      layers.rsrp_dbm[pixel] = predicted.rsrpDbm[link]
      layers.p_los[pixel] = predicted.pLos[link]
      layers.gain_sd_db[pixel] = predicted.gainSdDb[link]
      layers.evidence[pixel] = predicted.evidence[link]
      layers.best_beam[pixel] = predicted.bestBeam[link] < 0 ? NaN : predicted.bestBeam[link]
      layers.p_coverage[pixel] = coverageProbability(predicted, link, thresholdDbm)
      layers.best_server[pixel] = servers[server].place + 1
      layers.signal_dbm[pixel] = signalDbm[link]
      layers.sinr_db[pixel] = signalDbm[link] - powerToDb(noiseMw + service.load * interferenceMw)
      layers.throughput_mbps[pixel] = throughputMbps(layers.sinr_db[pixel], service)
      layers.unknown[pixel] = Number(isUnknown(points[pixel - start], predicted.evidence[link]))
      layers.counted[pixel] = Number(isCounted(points[pixel - start]))
    }
  }
  return layers
}
