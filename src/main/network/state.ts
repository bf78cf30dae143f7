import type { Consent } from '../../core/project/wire/consent'
import type { Profile } from '../session/profile'
import { hostOfTiles } from './address'
import { baseMapsOf, OSM_ID } from './base-maps'
import { addressOf, hostOfService } from './services'

export interface BaseMapSummary {
  id: string
  name: string
  credit: string
  /** A street map is toned down under the data. Anything else may be imagery, and is left as it is. */
  isStreetMap: boolean
  /** Null for a file. */
  host: string | null
  minZoom: number
  maxZoom: number
  /** West, south, east and north, or null for the whole world. */
  boundsDeg: number[] | null
}

/** What the page shows of the network's settings. */
export interface NetworkState {
  baseMaps: BaseMapSummary[]
  baseMapId: string | null
  hosts: { elevation: string; overpass: string }
  consents: Consent[]
}

/** An address that was mistyped in the settings file has none, and is refused when it is used. */
function hostOrBlank(hostOf: () => string): string {
  try {
    return hostOf()
  } catch {
    return ''
  }
}

export function networkState(profile: Profile): NetworkState {
  const { baseMapId, consents } = profile.preferences
  const baseMaps = baseMapsOf(profile).map((kept) => ({
    ...{ id: kept.id, name: kept.name, credit: kept.credit, maxZoom: kept.maxZoom, isStreetMap: kept.id === OSM_ID },
    ...(kept.kind === 'xyz'
      ? { host: hostOrBlank(() => hostOfTiles(kept.address)), minZoom: 0, boundsDeg: null }
      : { host: null, minZoom: kept.minZoom, boundsDeg: kept.boundsDeg }),
  }))
  const hostOf = (service: keyof NetworkState['hosts']): string =>
    hostOrBlank(() => hostOfService(service, addressOf(profile, service)))
  const hosts = { elevation: hostOf('elevation'), overpass: hostOf('overpass') }
  return { baseMaps, baseMapId, hosts, consents }
}
