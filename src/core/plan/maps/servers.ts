import type { FittedSite } from '../../learn/sites/network'
import type { Model } from '../../model/model'
import { carrierKey, siteNamed } from '../../radio/sites'
import { describeService } from './service'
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

/** The servers that have shortfalls, for each frequency of which none of those is left off the map. */
export function wholeCarriersOf(model: Model, { fixed }: MapRequest, servers: Server[]): number[][] {
  const { sites = [], shortfalls } = model.network ?? {}
  const lowered = sites.filter((_, place) => shortfalls?.maps[place])
  const radios = servers.map(({ site }) => radioOf(model, fixed, site))
  const carrierOf = (site: FittedSite): string => carrierKey(site, model.radio.frequencyGhz)
  return [...new Set(lowered.map(carrierOf))]
    .map((carrier) => lowered.filter((site) => carrierOf(site) === carrier).map((site) => radios.indexOf(site)))
    .filter((group) => !group.includes(-1))
}

export function serviceAssumptions(model: Model, request: MapRequest): string {
  const servers = serversOf(model, request)
  return describeService(request.service, {
    carriers: servers.map(({ carrier }) => carrier),
    sitesTransmit: request.fixed === 'tx',
    hasBeams: model.radio.antenna !== null,
    areSurveyed: servers.filter(({ site }) => radioOf(model, request.fixed, site)?.links).length > 1,
    hasShortfalls: Boolean(model.network?.shortfalls),
  })
}
