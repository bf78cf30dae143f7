import { InputError } from '../../common/errors'
import { lengthText } from '../../common/text'
import { patternKey } from '../../radio/msi'
import type { AntennaPattern } from '../../radio/pattern'
import {
  linksOfSites,
  patternOfSite,
  plainSite,
  type RadioSite,
  SAME_SPOT_M,
  type SiteSettings,
} from '../../radio/sites'
import { gapM } from '../../world/grid'
import { boundsOf } from '../../world/links'
import { LIMITS } from '../limits'
import { quotedList } from '../question'
import type { Survey } from '../types'
import { networkOf, withNetwork } from './network'

export interface SiteEdit extends Partial<SiteSettings> {
  name: string
  carrier?: string
}

function edited(old: RadioSite | undefined, edit: SiteEdit): RadioSite {
  const { name, x = old?.x, y = old?.y, z = old?.z } = edit
  if (x === undefined || y === undefined || z === undefined)
    throw new InputError(`The survey has no site ${quotedList([name])}. To add it, give its position and height.`)
  const stated = Object.fromEntries(Object.entries(edit).filter(([, value]) => value !== undefined))
  const site = { ...(old ?? plainSite(name, { x, y, z })), ...stated }
  // The user's word takes the place of an estimate.
  return edit.x === undefined && edit.y === undefined ? site : { ...site, position: 'given', uncertainty: null }
}

/** Changes sites, and adds those that the survey lacks. */
export function editSites(survey: Survey, edits: readonly SiteEdit[]): Survey {
  const network = networkOf(survey)
  if (network.sites.length === 0)
    throw new InputError(
      'Neither end of this survey stands still, so it has no sites. Give positions to the map instead.',
    )
  const sites = new Map(network.sites.map((site) => [site.name, site]))
  const bounds = boundsOf(survey)
  const named = new Set(survey[`${network.end}Ids`]?.names)
  for (const edit of edits) {
    const site = edited(sites.get(edit.name), edit)
    const awayM = gapM(bounds, { minX: site.x, maxX: site.x, minY: site.y, maxY: site.y })
    if (!(awayM <= LIMITS.areaSideM)) {
      const where = Number.isFinite(awayM) ? `${lengthText(awayM)} from` : 'on the other side of the Earth from'
      throw new InputError(
        `${quotedList([site.name])} would be ${where} the survey. Check the order of its coordinates.`,
      )
    }
    if (site.antenna !== null && edit.antenna && survey.radio.antenna)
      throw new InputError('This survey’s powers are those of beams, which take the place of an antenna pattern.')
    sites.set(site.name, site)
  }
  // Links with no id know their site only by where it is.
  const rows = linksOfSites(network, survey)
  for (const { name } of network.sites.filter((site, place) => !named.has(site.name) && rows[place].length > 0)) {
    const { x, y, z } = sites.get(name) as RadioSite
    const other = [...sites.values()].find(
      (site) =>
        site.name !== name && Math.max(Math.abs(site.x - x), Math.abs(site.y - y), Math.abs(site.z - z)) < SAME_SPOT_M,
    )
    if (other) {
      throw new InputError(
        `The rows of ${quotedList([name])} have no cell id, so ${quotedList([other.name])} can’t share its position. Set them 1 m apart.`,
      )
    }
  }
  return withNetwork(survey, { ...network, sites: [...sites.values()] })
}

/** Only a site that was added by hand can go: the others have readings. */
export function removeSite(survey: Survey, name: string): Survey {
  const network = networkOf(survey)
  const place = network.sites.findIndex((site) => site.name === name)
  if (place < 0) throw new InputError(`The survey has no site ${quotedList([name])}.`)
  if (linksOfSites(network, survey)[place].length > 0)
    throw new InputError(`${quotedList([name])} has readings. To leave them out, import the log again with a filter.`)
  return withNetwork(survey, { ...network, sites: network.sites.filter((_, each) => each !== place) })
}

/**
 * Loads antenna patterns, each in place of any of its name. They go to the sites that name them. A lone pattern that no
 * site names goes to `orElse`, which by default is every site that has none.
 */
export function addPatterns(survey: Survey, added: readonly AntennaPattern[], orElse?: readonly string[]): Survey {
  const network = networkOf(survey)
  const keys = added.map(({ name }) => patternKey(name))
  const patterns = [...network.patterns.filter(({ name }) => !keys.includes(patternKey(name))), ...added]
  const users = (pattern: AntennaPattern): RadioSite[] =>
    network.sites.filter((site) => patternOfSite({ patterns }, site) === pattern)
  const unused = added.find((pattern) => users(pattern).length === 0)
  const bare = network.sites.filter(({ antenna }) => antenna === null).map(({ name }) => name)
  const names = orElse ?? (unused ? bare : [])
  if (unused && network.sites.length > 0 && (added.length > 1 || names.length === 0)) {
    throw new InputError(
      `No site has the antenna ${quotedList([unused.name])}. Name it in an "antenna" column of the site list, or leave it out.`,
    )
  }
  const edits = [
    ...added.flatMap((pattern) => users(pattern).map(({ name }) => ({ name, antenna: pattern.name }))),
    ...names.map((name) => ({ name, antenna: added[0].name })),
  ]
  return editSites({ ...survey, network: { ...network, patterns } }, edits)
}
