import { sharedColumn } from '../../common/arrays'
import { quietly, type WorkContext } from '../../common/context'
import { powerToDb } from '../../common/math'
import { type RadioSite, shareMast } from '../../radio/sites'
import { networkOf, withNetwork } from '../../survey/sites/network'
import { takeSurvey } from '../../survey/take'
import type { Survey } from '../../survey/types'
import { rangeM } from '../../world/links'
import type { FitOptions } from '../types'
import type { Relearn } from '../validate/fold-offsets'
import { fitSiteLevels, withLevels } from './levels'
import { locateSites } from './locate'
import { createSiteGains, type FittedNetwork, fitNetwork, type SiteGains, withoutSiteGains } from './network'

/** What each link's site adds. Undefined where none adds anything. */
export const siteGainsOf = (network: FittedNetwork, survey: Survey, options: FitOptions): SiteGains | undefined =>
  createSiteGains(network, survey.radio, (options.method === 'auto' && options.terrain) || null)?.(survey)

/** The sites, with each learned sector at its level against the others. */
export function learnNetwork(survey: Survey, options: FitOptions): FittedNetwork {
  const found = fitNetwork(survey, options)
  const shapes = found.sites.some(({ sector }) => sector) && siteGainsOf(found, survey, options)
  return shapes ? withLevels(found, withoutSiteGains(survey, shapes, 'all')) : found
}

/** A mast with more links hardly moves for want of a fifth of them, and takes long to locate. */
const MOST_LINKS_TO_RELOCATE = 100

/**
 * Learns the sectors again from some of a survey's rows, and the positions of masts that were located from few. The
 * links stay where they are, so a mast's move becomes the loss over its change of range. `shared` is the survey without
 * its sites' gains. Null where nothing of the sites was learned.
 */
export function createRelearn(
  { survey, shared, network }: { survey: Survey; shared: Survey; network: FittedNetwork },
  options: FitOptions,
  context: WorkContext,
): Relearn | null {
  const { sites } = network
  const linksOfMast = (site: RadioSite): number =>
    sites.reduce((sum, other) => sum + (shareMast(site, other) ? other.links : 0), 0)
  const sparse = new Set(
    sites.flatMap((site) =>
      site.position === 'estimated' && linksOfMast(site) < MOST_LINKS_TO_RELOCATE ? site.name : [],
    ),
  )
  if (sparse.size === 0 && !sites.some(({ sector }) => sector)) return null
  const gains = siteGainsOf(network, survey, options)
  const { alpha } = fitSiteLevels(network, shared)
  return async (rows) => {
    const given = takeSurvey(survey, rows)
    const part = sparse.size > 0 ? await locateSites(given, quietly(context), ({ name }) => sparse.has(name)) : given
    const moved = sparse.size > 0 ? withNetwork(survey, networkOf(part)) : survey
    const again = siteGainsOf(learnNetwork(part, options), moved, options)
    return sharedColumn(survey.count, (link) => {
      const furtherDb = alpha * powerToDb(rangeM(moved, link) / rangeM(survey, link))
      return (again?.channelDb[link] ?? 0) - (gains?.channelDb[link] ?? 0) - furtherDb
    })
  }
}
