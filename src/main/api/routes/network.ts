import { z } from 'zod'
import { withConsent } from '../../../core/project/wire/consent'
import { latLonSchema } from '../../../core/world/frame'
import { setServices } from '../../network/services'
import { DEFAULT_SERVICES, servicesSchema } from '../../network/settings'
import { MAX_CACHE_BYTES } from '../../network/tile-cache'
import { route } from '../route'
import { nothing } from './fields'

/** None of these makes a request. */
export const networkRoutes = {
  /** Lets hosts learn of a place. The page has said which, and the user has agreed. */
  allow: route(z.object({ hosts: z.array(z.string()).max(8), place: latLonSchema }), ({ hosts, place }, { profile }) =>
    profile.note(({ consents }) => ({ consents: withConsent(consents, hosts, place) })),
  ),

  /** Takes back every consent. */
  goOffline: route(nothing, (_, { profile }) => profile.update(() => ({ consents: [] }))),

  /** Ends the pause that follows a host's failure. */
  resume: route(nothing, (_, { backend }) => backend.network.fetcher.resume()),

  settings: route(nothing, async (_, { profile, backend }) => ({
    services: profile.preferences.services,
    defaults: DEFAULT_SERVICES,
    cacheBytes: await backend.network.tiles.cache.sizeBytes(),
    maxCacheBytes: MAX_CACHE_BYTES,
  })),

  setServices: route(servicesSchema, (services, { profile }) => setServices(profile, services)),

  clearCache: route(nothing, (_, { backend }) => backend.network.tiles.cache.clear()),
}
