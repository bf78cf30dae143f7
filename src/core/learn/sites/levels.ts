import { mean, powerToDb } from '../../common/math'
import { linksOfSites } from '../../radio/sites'
import type { Survey } from '../../survey/types'
import { rangeM } from '../../world/links'
import type { FittedNetwork } from './network'
import { linkPowersDbm } from './readings'

/** A sector with this many readings gets half of the level that they show. */
const HALF_TRUSTED_READINGS = 3

/** One exponent for all sites, and under it each site's level and its count of readings. `shared` is the survey without its sites' gains. */
export function fitSiteLevels(
  network: FittedNetwork,
  shared: Survey,
): { alpha: number; levelsDb: number[]; counts: number[] } {
  const powersDbm = linkPowersDbm(shared)
  let [spread, covariance] = [0, 0]
  const means = linksOfSites(network, shared).map((rows) => {
    const heard = rows.filter((link) => !Number.isNaN(powersDbm[link]))
    const rangesDb = Float64Array.from(heard, (link) => powerToDb(rangeM(shared, link)))
    const [rangeDb, dbm] = [mean(rangesDb), mean(Float64Array.from(heard, (link) => powersDbm[link]))]
    heard.forEach((link, i) => {
      spread += (rangesDb[i] - rangeDb) ** 2
      covariance += (rangesDb[i] - rangeDb) * (powersDbm[link] - dbm)
    })
    return { count: heard.length, rangeDb, dbm }
  })
  const alpha = -covariance / (spread + 1)
  return {
    alpha,
    levelsDb: means.map(({ rangeDb, dbm }) => dbm + alpha * rangeDb),
    counts: means.map(({ count }) => count),
  }
}

/**
 * Gives each learned sector its level against the other sites. Left in the readings, a step between sites would be
 * taken for the one between LOS and NLOS.
 */
export function withLevels(network: FittedNetwork, shared: Survey): FittedNetwork {
  const { levelsDb, counts } = fitSiteLevels(network, shared)
  // The sites that have no sector keep their level, so it is theirs that the others are measured against.
  const measured = [...counts.keys()].filter((site) => counts[site] > 0)
  const plain = measured.filter((site) => !network.sites[site].sector)
  const reference = plain.length > 0 ? plain : measured
  const sumOf = (valueOf: (site: number) => number): number =>
    reference.reduce((sum, site) => sum + counts[site] * valueOf(site), 0)
  const usualDb = sumOf((site) => levelsDb[site]) / sumOf(() => 1)
  const sites = network.sites.map((site, place) => {
    const { sector } = site
    if (!sector) return site
    const count = counts[place]
    const stepDb = ((levelsDb[place] - usualDb) * count) / (count + HALF_TRUSTED_READINGS)
    return {
      ...site,
      sector: { ...sector, underDb: sector.underDb + stepDb, azimuthDb: sector.azimuthDb.map((db) => db + stepDb) },
    }
  })
  return { ...network, sites }
}
