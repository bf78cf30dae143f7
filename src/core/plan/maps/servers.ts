import type { FittedSite } from '../../learn/sites/network'
import type { Model } from '../../model/model'
import { siteNamed } from '../../radio/sites'
import { carrierKey, describeService } from './service'
import type { MapRequest, Site } from './types'

/** The survey's site that a map's stands for. */
export const radioOf = ({ network }: Model, end: 'tx' | 'rx', { name }: Site): FittedSite | undefined =>
  network?.end === end && name !== undefined ? network.sites[siteNamed(network.sites, name)] : undefined

/** A sector faces its own azimuth, unless a heading is asked for. */
export const headingOf = (model: Model, tx: Site, yawDeg: number): number =>
  yawDeg || (radioOf(model, 'tx', tx)?.azimuthDeg ?? 0)

export interface Server {
  /** Its place among the request's sites. */
  place: number
  site: Site
  carrier: string
}

/** The sites that compete for each pixel. A stuck device would win or lose them all, so it is mapped only by itself. */
export function serversOf(model: Model, { sites, fixed }: MapRequest): Server[] {
  const all = sites.map((site, place) => ({
    place,
    site,
    carrier: carrierKey(radioOf(model, fixed, site), model.radio.frequencyGhz),
  }))
  const sound = all.filter(
    ({ site }) => !model.network?.stuck.some(({ end, name }) => end === fixed && name === site.name),
  )
  return sound.length > 0 ? sound : all
}

export function serviceAssumptions(model: Model, request: MapRequest): string {
  const servers = serversOf(model, request)
  return describeService(request.service, {
    carriers: servers.map(({ carrier }) => carrier),
    sitesTransmit: request.fixed === 'tx',
    hasBeams: model.radio.antenna !== null,
    areSurveyed: servers.filter(({ site }) => radioOf(model, request.fixed, site)?.links).length > 1,
  })
}
