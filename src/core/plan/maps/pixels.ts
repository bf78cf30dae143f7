import { chunkRanges } from '../../common/arrays'
import type { WorkContext } from '../../common/context'
import { dbToPower, powerToDb } from '../../common/math'
import type { Model } from '../../model/model'
import { predictLinks } from '../../model/predictor'
import type { Building } from '../../world/types'
import { createCountedTest } from './counted'
import { coverageProbability } from './coverage'
import type { Spot } from './extent'
import { LAYER_NAMES } from './layers'
import { headingOf, serversOf } from './servers'
import { noiseDbm, throughputMbps } from './service'
import { siteLinks } from './site-links'
import type { MapLayers, MapRequest } from './types'
import { createUnknownTest } from './unknown'

/** Bounds the memory of a large map, and sets how often it reports progress. */
export const LINKS_PER_BATCH = 100_000

/** For one batch among many: its caller reports the progress. */
export const quietly = (context: WorkContext): WorkContext => ({
  progress: () => undefined,
  map: (kernel, inputs) => context.map(kernel, inputs),
})

export interface Pixels {
  count: number
  /** In the model's frame. */
  centreOf(pixel: number): Spot
}

/** Every layer at each pixel's centre, straight from the predictor, for the site that serves the pixel best. */
export async function predictPixels(
  model: Model,
  request: MapRequest,
  pixels: Pixels,
  context: WorkContext,
  buildings: readonly Building[] | null,
): Promise<MapLayers> {
  const { fixed, heightM, yawDeg, thresholdDbm, service } = request
  const servers = serversOf(model, request)
  const sites = servers.map(({ site }) => site)
  const headingsDeg = sites.map((site) => headingOf(model, site, yawDeg))
  // Sites that receive don't disturb each other.
  const rivals = servers.map((own) =>
    servers.flatMap((other, server) =>
      fixed === 'tx' && other !== own && other.carrier === own.carrier ? server : [],
    ),
  )
  const noiseMw = dbToPower(noiseDbm(service))
  const [isUnknown, isCounted] = [
    createUnknownTest(model, request),
    createCountedTest(request, model.heights, buildings),
  ]
  const columns = Object.fromEntries(LAYER_NAMES.map((name) => [name, new Float32Array(pixels.count)]))
  const layers = { ...columns, counted: new Uint8Array(pixels.count) } as MapLayers
  for (const { start, end } of chunkRanges(pixels.count, Math.ceil(LINKS_PER_BATCH / sites.length))) {
    context.progress(start / pixels.count, 'Predicting the map')
    const points = Array.from({ length: end - start }, (_, i) => {
      const { x, y } = pixels.centreOf(start + i)
      return { x, y, z: heightM }
    })
    const links = fixed === 'tx' ? siteLinks(sites, points, headingsDeg) : siteLinks(points, sites, yawDeg)
    const predicted = await predictLinks(model, links, quietly(context))
    const signalDbm = predicted.signalDbm ?? predicted.rsrpDbm
    const [pointStride, siteStride] = fixed === 'tx' ? [1, points.length] : [sites.length, 1]
    for (let pixel = start; pixel < end; pixel++) {
      const first = (pixel - start) * pointStride
      let server = 0
      for (let site = 1; site < sites.length; site++) {
        if (signalDbm[first + site * siteStride] > signalDbm[first + server * siteStride]) server = site
      }
      const link = first + server * siteStride
      let interferenceMw = 0
      for (const rival of rivals[server]) interferenceMw += dbToPower(signalDbm[first + rival * siteStride])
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
