import { z } from 'zod'
import type { Links } from '../world/types'
import { patternKey } from './msi'
import { type AntennaPattern, antennaPatternSchema } from './pattern'

/** The ellipse that holds the true position with 90 % probability. */
const uncertaintySchema = z.object({
  majorM: z.number().nonnegative(),
  minorM: z.number().nonnegative(),
  /** Of the major axis, clockwise from north. */
  bearingDeg: z.number(),
})
export type Uncertainty = z.infer<typeof uncertaintySchema>

/** What a user can say of a site. Null is "not stated". */
export const siteSettingsSchema = z.object({
  x: z.number(),
  y: z.number(),
  z: z.number().min(-100_000).max(100_000),
  /** Per resource element, before the antenna's gain. Null takes the survey's. */
  powerDbm: z.number().min(-300).max(150).nullable(),
  frequencyGhz: z.number().positive().max(1000).nullable(),
  /** Clockwise from north. */
  azimuthDeg: z.number().nullable(),
  /** Mechanical, below the horizon. A pattern holds its own electrical tilt. */
  tiltDeg: z.number().min(-90).max(90).nullable(),
  /** The name of a pattern, which need not be loaded yet. */
  antenna: z.string().nullable(),
})
export type SiteSettings = z.infer<typeof siteSettingsSchema>

/** One cell, or one fixed receiver. The sectors of a mast are sites that share a position. */
export const radioSiteSchema = siteSettingsSchema.extend({
  name: z.string(),
  /** An `unknown` site stands among its strongest readings, only so that its links have two ends. */
  position: z.enum(['given', 'estimated', 'unknown']),
  uncertainty: uncertaintySchema.nullable(),
  /** The log's channel, such as "4G 2850", which tells who shares a frequency where none is stated. */
  carrier: z.string().nullable(),
  /** The log's eNodeB or gNodeB, whose cells are likely to share a mast. */
  node: z.string().nullable(),
})
export type RadioSite = z.infer<typeof radioSiteSchema>

export const networkSchema = z.object({
  /** The end of each link that the sites are. */
  end: z.enum(['tx', 'rx']),
  sites: z.array(radioSiteSchema),
  patterns: z.array(antennaPatternSchema),
})
export type Network = z.infer<typeof networkSchema>

/** A usual macro cell's height, and that of TR 38.901's UMa. Powers say next to nothing of a mast's height. */
export const USUAL_SITE_HEIGHT_M = 25

/** Above any van's roof or walker's hand. */
export const AIRBORNE_M = 10

export const plainSite = (name: string, { x, y, z }: Pick<RadioSite, 'x' | 'y' | 'z'>): RadioSite => ({
  ...{ name, x, y, z, position: 'given', uncertainty: null, carrier: null, node: null },
  ...{ powerDbm: null, frequencyGhz: null, azimuthDeg: null, tiltDeg: null, antenna: null },
})

/** The loaded pattern that a site names, by its file's name or its own. */
export function patternOfSite({ patterns }: Pick<Network, 'patterns'>, { antenna }: RadioSite): AntennaPattern | null {
  if (antenna === null) return null
  const by = (field: 'name' | 'model'): AntennaPattern | undefined =>
    patterns.find((pattern) => patternKey(pattern[field]) === patternKey(antenna))
  return by('name') ?? by('model') ?? null
}

/** Sites with the same key share a frequency, to the nearest 100 kHz. One that states none is on the survey's. */
export function carrierKey(site: RadioSite | undefined, surveyGhz: number | null): string {
  if (site?.frequencyGhz === null && site.carrier) return site.carrier
  const frequencyGhz = site?.frequencyGhz ?? surveyGhz
  return frequencyGhz === null ? '' : `${Number((1000 * frequencyGhz).toFixed(1))} MHz`
}

/** Ends the name of a site that is tried in another place. It keeps its radio, and loses what was learned of its spot. */
export const MOVED = ' (moved)'

/** The place of the site with a name, or −1. */
export function siteNamed(sites: readonly RadioSite[], name: string): number {
  const place = sites.findIndex((site) => site.name === name)
  return place < 0 && name.endsWith(MOVED) ? siteNamed(sites, name.slice(0, -MOVED.length)) : place
}

/** Positions this close are one. */
export const SAME_SPOT_M = 0.5

export const shareMast = (a: RadioSite, b: RadioSite): boolean => Math.hypot(a.x - b.x, a.y - b.y) < SAME_SPOT_M

/** Each link's site, or −1: by its id, or for a link with none by where it stands, and among sectors by its yaw. */
export function siteOfLinks({ end, sites }: Pick<Network, 'end' | 'sites'>, links: Links): Int32Array {
  const [ids, ends] = [links[`${end}Ids`], links[end]]
  const named = ids?.names.map((name) => siteNamed(sites, name)) ?? []
  const found = new Int32Array(links.count)
  let [lastX, lastY, lastZ, lastYawDeg, last] = [NaN, NaN, NaN, NaN, -1]
  for (let link = 0; link < links.count; link++) {
    if (ids && ids.index[link] >= 0) {
      found[link] = named[ids.index[link]]
      continue
    }
    const x = ends[3 * link]
    const y = ends[3 * link + 1]
    const z = ends[3 * link + 2]
    const yawDeg = links.yawDeg?.[link] ?? 0
    if (x !== lastX || y !== lastY || z !== lastZ || yawDeg !== lastYawDeg) {
      const here = sites.filter(
        (site) =>
          Math.abs(site.x - x) < SAME_SPOT_M &&
          Math.abs(site.y - y) < SAME_SPOT_M &&
          Math.abs(site.z - z) < SAME_SPOT_M,
      )
      const facing = here.length > 1 ? here.filter(({ azimuthDeg }) => azimuthDeg === yawDeg) : here
      ;[lastX, lastY, lastZ, lastYawDeg, last] = [x, y, z, yawDeg, facing.length === 1 ? sites.indexOf(facing[0]) : -1]
    }
    found[link] = last
  }
  return found
}

/** The links of each site. */
export function linksOfSites(network: Pick<Network, 'end' | 'sites'>, links: Links): Int32Array[] {
  const rows = network.sites.map((): number[] => [])
  siteOfLinks(network, links).forEach((site, link) => rows[site]?.push(link))
  return rows.map((each) => Int32Array.from(each))
}
