import { InputError } from '../../core/common/errors'
import type { Profile } from '../session/profile'
import { hostOfTiles, webAddress } from './address'
import { DEFAULT_SERVICES, type Service, type Services } from './settings'

const LABELS: Record<Service, string> = {
  streets: 'OpenStreetMap tiles',
  elevation: 'Elevation tiles',
  overpass: 'Overpass server',
}

export const addressOf = ({ preferences }: Profile, service: Service): string =>
  preferences.services[service]?.trim() || DEFAULT_SERVICES[service]

/** Checks the address too. */
export function hostOfService(service: Service, address: string): string {
  try {
    return service === 'overpass' ? webAddress(address).host : hostOfTiles(address)
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${LABELS[service]}: ${error.message}`) : error
  }
}

/** An empty address is the default again. */
export async function setServices(profile: Profile, services: Services): Promise<void> {
  for (const service of Object.keys(LABELS) as Service[]) {
    const address = services[service]?.trim()
    if (address) hostOfService(service, address)
  }
  await profile.update(() => ({ services }))
}
