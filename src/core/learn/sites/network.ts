import { z } from 'zod'
import { sharedColumn } from '../../common/arrays'
import { mean, powerToDb, quantile } from '../../common/math'
import { PlatformDirection } from '../../radio/orientation'
import { mountPattern } from '../../radio/pattern'
import {
  AIRBORNE_M,
  linksOfSites,
  networkSchema,
  patternOfSite,
  type RadioSite,
  radioSiteSchema,
  shareMast,
  siteOfLinks,
} from '../../radio/sites'
import type { RadioSetup } from '../../radio/types'
import { networkOf } from '../../survey/sites/network'
import type { Survey } from '../../survey/types'
import { pointAt, rangeM } from '../../world/links'
import { onTerrain } from '../../world/terrain'
import type { Links, Terrain } from '../../world/types'
import type { Readings } from '../split-readings'
import type { FitOptions } from '../types'
import { sideHeardDeg } from './facing'
import { findFloors, floorSchema, withoutFloors } from './floors'
import { toPatches } from './patches'
import { areAirborne, heightRangeM, linkPowersDbm, movingEnd, readingsOf } from './readings'
import { type LearnedSector, learnedSectorSchema, sectorGainDb, SectorRegression } from './sector'
import { shortfallsSchema } from './shortfalls'
import { findStuck, stuckDeviceSchema } from './stuck'

const fittedSiteSchema = radioSiteSchema.extend({
  links: z.int(),
  sector: learnedSectorSchema.nullable(),
  /** For a located cell: past its farthest reading, it loses with this much more of an exponent than the model's. */
  beyond: z.object({ rangeM: z.number().positive(), alpha: z.number() }).nullable(),
  /** A located cell is seen as if from this much further up: see `blurOf`. */
  blurM: z.number().min(0).default(0),
})
export type FittedSite = z.infer<typeof fittedSiteSchema>

/** What a model keeps of its survey's sites and receivers. */
export const fittedNetworkSchema = networkSchema.extend({
  sites: z.array(fittedSiteSchema),
  /** What the model's laws hold for. Null where no frequency is stated. */
  frequencyGhz: z.number().positive().nullable(),
  floors: z.array(floorSchema),
  receivers: z.array(z.string()),
  stuck: z.array(stuckDeviceSchema),
  /** Null unless `auto` found the survey to be a log of serving cells. */
  shortfalls: shortfallsSchema.nullable().default(null),
  /** All but a thousandth of the readings are above this. */
  weakestDbm: z.number().nullable(),
  /** Of the end that moved. */
  heightsM: z.tuple([z.number(), z.number()]),
})
export type FittedNetwork = z.infer<typeof fittedNetworkSchema>

/** Whether a model's signal differs from its RSRP: under a noise floor, or where a cell didn't serve. */
export const hasOwnSignal = (network?: FittedNetwork): boolean => Boolean(network?.floors.length || network?.shortfalls)

/** What each link's site adds to the model that all sites share. */
export interface SiteGains {
  /** Its stated power and antenna. These are in a link's RSRP, and not in its channel gain. */
  statedDb: Float32Array
  /** Its frequency and what was learned of it, which are in both. */
  channelDb: Float32Array
}

/** Of the ellipse's mean radius. That is a little under one standard deviation of the position. */
const BLUR_SHARE = 0.25

/**
 * Close to an estimate that may be hundreds of metres out, neither the bearing from the true mast nor the range to it
 * is known. Under a taller mast both count for less, and far off for as much as ever. A drone's readings need the true
 * height, for their pattern over elevation.
 */
const blurOf = ({ uncertainty }: RadioSite, readings: Readings): number =>
  uncertainty && !areAirborne(readings) ? BLUR_SHARE * Math.sqrt(uncertainty.majorM * uncertainty.minorM) : 0

const blurredRiseM = (riseM: number, blurM: number): number => (blurM > 0 ? -Math.hypot(riseM, blurM) : riseM)

/** Null where no site adds anything. */
export function createSiteGains(
  network: FittedNetwork,
  radio: RadioSetup,
  terrain: Terrain | null,
): ((links: Links) => SiteGains) | null {
  const { end, sites, frequencyGhz } = network
  const terms = sites.map((site) => {
    const pattern = patternOfSite(network, site)
    return {
      powerDb: site.powerDbm === null || end === 'rx' ? 0 : site.powerDbm - (radio.txPowerDbm ?? 0),
      // Friis: between isotropic antennas, gain falls with the square of the frequency.
      bandDb: site.frequencyGhz && frequencyGhz ? -20 * Math.log10(site.frequencyGhz / frequencyGhz) : 0,
      gainDbi: pattern && mountPattern(pattern, site.azimuthDeg ?? 0, site.tiltDeg ?? 0),
      sector: site.sector,
      beyond: site.beyond,
    }
  })
  if (terms.every((term) => Object.values(term).every((value) => !value))) return null
  const direction = new PlatformDirection()
  return (links) => {
    const lifted = onTerrain(links, terrain)
    const [from, to] = [lifted[end], lifted[movingEnd(network)]]
    const gains = { statedDb: new Float32Array(links.count), channelDb: new Float32Array(links.count) }
    siteOfLinks(network, links).forEach((site, link) => {
      if (site < 0) return
      const { powerDb, bandDb, gainDbi, sector, beyond } = terms[site]
      const { blurM } = sites[site]
      const at = 3 * link
      const [eastM, northM, riseM] = [to[at] - from[at], to[at + 1] - from[at + 1], to[at + 2] - from[at + 2]]
      gains.statedDb[link] = powerDb + (gainDbi ? gainDbi(direction.set(eastM, northM, riseM)) : 0)
      if (sector) direction.set(eastM, northM, blurredRiseM(riseM, blurM))
      gains.channelDb[link] = bandDb + (sector ? sectorGainDb(sector, direction.azimuthDeg, direction.elevationDeg) : 0)
      if (!beyond) return
      const ratio = Math.hypot(rangeM(links, link), blurM) / Math.hypot(beyond.rangeM, blurM)
      gains.channelDb[link] -= beyond.alpha * Math.max(0, powerToDb(ratio))
    })
    return gains
  }
}

/** The survey as if its sites added nothing of `parts`. A file of gains never held their power or antenna. */
export function withoutSiteGains(survey: Survey, gains: SiteGains, parts: 'stated' | 'all'): Survey {
  const { powerDbm, beamCount, fromGain } = survey
  const addedDb = gains.statedDb.map((db, link) => (fromGain ? 0 : db) + (parts === 'all' ? gains.channelDb[link] : 0))
  return { ...survey, powerDbm: sharedColumn(powerDbm.length, (i) => powerDbm[i] - addedDb[Math.floor(i / beamCount)]) }
}

const LEAST_SECTOR_READINGS = 30

function learnSector(site: RadioSite & { blurM: number }, heard: Readings, airborne: boolean): LearnedSector {
  const spots = heard.spots.map((value, i) => (i % 3 === 2 ? site.z + blurredRiseM(value - site.z, site.blurM) : value))
  const shape = { azimuthDeg: site.azimuthDeg, airborne, isPlaced: site.position !== 'estimated' }
  const sector = new SectorRegression(toPatches({ ...heard, spots }), shape).pattern(site)
  const direction = new PlatformDirection()
  const levelDb = mean(
    heard.dbm.map((_, i) => {
      direction.set(spots[3 * i] - site.x, spots[3 * i + 1] - site.y, spots[3 * i + 2] - site.z)
      return sectorGainDb(sector, direction.azimuthDeg, direction.elevationDeg)
    }),
  )
  return { ...sector, underDb: sector.underDb - levelDb, azimuthDb: sector.azimuthDb.map((db) => db - levelDb) }
}

/** Checks the receivers, and for `auto` learns the pattern of each sector that has none. */
export function fitNetwork(survey: Survey, { method, terrain = null }: FitOptions): FittedNetwork {
  const network = networkOf(survey)
  const floors = findFloors(survey)
  const powersDbm = withoutFloors(survey, floors)
  const moving = survey[movingEnd(network)]
  const named = new Set(survey[`${network.end}Ids`]?.names)
  const sharesMast = (site: RadioSite): boolean =>
    network.end === 'tx' && network.sites.some((other) => other !== site && shareMast(other, site))
  const lifted = onTerrain(survey, terrain)
  const sites = linksOfSites(network, survey).map((rows, place): FittedSite => {
    const site = network.sites[place]
    const readings = readingsOf(moving, powersDbm, rows)
    const bare = { ...site, links: rows.length, sector: null, beyond: null, blurM: blurOf(site, readings) }
    if (method !== 'auto' || survey.radio.antenna || patternOfSite(network, site)) return bare
    const sideDeg = site.azimuthDeg === null && sharesMast(site) ? sideHeardDeg(site, readings.spots, moving) : null
    if (sideDeg === null && readings.dbm.length < LEAST_SECTOR_READINGS) return bare
    // A lone mast with no azimuth is taken to be omnidirectional, and what varies round it is left to the map.
    const isCell = named.has(site.name) || network.sites.length === 1
    const isSector =
      site.azimuthDeg !== null || site.position === 'estimated' || sharesMast(site) || areAirborne(readings)
    if (!isCell || !isSector) return bare
    const mast = { ...bare, azimuthDeg: site.azimuthDeg ?? sideDeg, ...pointAt(lifted[network.end], rows[0]) }
    return {
      ...bare,
      sector: learnSector(mast, readingsOf(lifted[movingEnd(network)], powersDbm, rows), areAirborne(readings)),
    }
  })
  const statedGhz = sites.flatMap(({ frequencyGhz, links }) => (links > 0 ? (frequencyGhz ?? []) : []))
  const heardDbm = (floors.length > 0 ? linkPowersDbm(survey) : powersDbm).filter((dbm) => !Number.isNaN(dbm))
  return {
    ...network,
    sites,
    frequencyGhz: survey.radio.frequencyGhz ?? (statedGhz.length > 0 ? quantile(statedGhz, 0.5) : null),
    floors,
    receivers: floors.length > 0 ? (survey.rxIds?.names ?? []) : [],
    stuck: findStuck(survey, floors),
    shortfalls: null,
    weakestDbm: heardDbm.length > 0 ? quantile(heardDbm, 0.001) : null,
    heightsM: heightRangeM(moving),
  }
}

/** The least exponents that a cell is given past its farthest reading. */
const FAR_ALPHA = { ground: 3.5, air: 2 }

/**
 * A phone hands over before a cell grows weak, so a law fitted to its log hardly falls with range, and every cell would
 * serve the whole map. Past its readings, a located cell falls as a usual one does. No measured link is changed.
 */
export function withReaches(network: FittedNetwork, survey: Links, fittedAlpha: number): FittedNetwork {
  const alpha = FAR_ALPHA[network.heightsM[1] > AIRBORNE_M ? 'air' : 'ground'] - fittedAlpha
  if (!(alpha > 0) || network.sites.every(({ position }) => position !== 'estimated')) return network
  const sites = linksOfSites(network, survey).map((rows, place) => {
    const site = network.sites[place]
    const farthestM = rows.reduce((mostM, link) => Math.max(mostM, Math.ceil(rangeM(survey, link))), 1)
    return site.position === 'estimated' ? { ...site, beyond: { rangeM: farthestM, alpha } } : site
  })
  return { ...network, sites }
}
