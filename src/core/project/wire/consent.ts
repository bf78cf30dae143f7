import { createTangentPlane } from '../../world/frame-plane'
import type { LatLon } from '../../world/types'

/** The user's leave for one host to learn of one place. It is kept in the profile, and never in a project. */
export interface Consent {
  host: string
  place: LatLon
}

/** A second survey of one town is the same place, and a project of another town is not. */
const SAME_PLACE_M = 10_000

export const isAllowed = (consents: readonly Consent[], host: string, { latDeg, lonDeg }: LatLon): boolean =>
  consents.some((consent) => {
    if (consent.host !== host) return false
    const { x, y } = createTangentPlane(consent.place).fromLatLon(latDeg, lonDeg)
    return Math.hypot(x, y) <= SAME_PLACE_M
  })

const MAX_CONSENTS = 500

export function withConsent(consents: readonly Consent[], hosts: readonly string[], place: LatLon): Consent[] {
  const added = [...new Set(hosts)].filter((host) => !isAllowed(consents, host, place))
  return [...consents, ...added.map((host) => ({ host, place }))].slice(-MAX_CONSENTS)
}
