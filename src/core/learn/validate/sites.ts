import { z } from 'zod'
import { allRows, sharedArray, thinRows } from '../../common/arrays'
import { buildKdTree } from '../../common/kd-tree'
import { NeighbourSearch } from '../../common/nearest'
import { quantile } from '../../common/math'
import { rangeM } from '../../world/links'
import type { Links } from '../../world/types'

/** The few places where one end of a survey's links stood. A link asked about from one of them is at a surveyed site. */
export const surveyedSitesSchema = z.object({
  end: z.enum(['tx', 'rx']),
  /** x, y, z of each in turn. */
  positions: z.array(z.number()),
  reachM: z.number().positive(),
  /** The device that stood at each, where that was always the same one. */
  names: z.array(z.string().nullable()),
})
export type SurveyedSites = z.infer<typeof surveyedSitesSchema>

const MOST_SITES = 1000
/** A site reaches this far, or this share of the usual range if that is more. */
const REACH = { leastM: 10, ofRange: 0.02 }

export function siteReachM(links: Links): number {
  const rangesM = Float64Array.from(thinRows(allRows(links.count), 1000), (link) => rangeM(links, link))
  return Math.max(REACH.leastM, REACH.ofRange * quantile(rangesM, 0.5))
}

/** Null where the end stood at too many places. */
export function findSites(links: Links, end: 'tx' | 'rx', reachM: number): SurveyedSites | null {
  const ends = links[end]
  const positions: number[] = []
  const isAt = (site: number, at: number): boolean =>
    (positions[site] - ends[at]) ** 2 +
      (positions[site + 1] - ends[at + 1]) ** 2 +
      (positions[site + 2] - ends[at + 2]) ** 2 <=
    reachM * reachM
  const ids = links[`${end}Ids`]
  const names: (string | null)[] = []
  for (let at = 0, site = 0; at < ends.length; at += 3) {
    if (!isAt(site, at)) for (site = 0; site < positions.length && !isAt(site, at);) site += 3
    if (site === 3 * MOST_SITES) return null
    const name = ids?.names[ids.index[at / 3]] ?? null
    if (site < positions.length) names[site / 3] = names[site / 3] === name ? name : null
    else {
      positions.push(ends[at], ends[at + 1], ends[at + 2])
      names.push(name)
    }
  }
  return { end, positions, reachM, names }
}

/** Gives each link's nearest site, or −1 where none is within reach. */
export function createSiteFinder(sites: SurveyedSites | null): (links: Links) => Int32Array {
  if (!sites) return (links) => sharedArray(Int32Array, links.count).fill(-1)
  const { end, positions, reachM } = sites
  const search = new NeighbourSearch(
    buildKdTree(
      Float32Array.from(positions, (value, i) => value - positions[i % 3]),
      3,
    ),
    1,
  )
  const query = new Float32Array(3)
  return (links) => {
    const found = sharedArray(Int32Array, links.count)
    for (let link = 0; link < links.count; link++) {
      for (let axis = 0; axis < 3; axis++) query[axis] = links[end][3 * link + axis] - positions[axis]
      search.find(query, 0)
      found[link] = search.squaredDistances[0] <= 1.001 * reachM * reachM ? search.ids[0] : -1
    }
    return found
  }
}

/** Gives a link that names no device the name of its site. `siteOfLink` is from `createSiteFinder`. */
export function nameBySite<Named extends Links>(
  links: Named,
  { end, names }: SurveyedSites,
  siteOfLink: ArrayLike<number>,
): Named {
  const ids = links[`${end}Ids`]
  if (names.every((name) => name === null) || ids?.index.every((id) => id >= 0)) return links
  const given = ids?.names ?? []
  const index = sharedArray(Int32Array, links.count)
  for (let link = 0; link < links.count; link++) {
    const own = ids?.index[link] ?? -1
    index[link] = own < 0 && names[siteOfLink[link]] ? given.length + siteOfLink[link] : own
  }
  return { ...links, [`${end}Ids`]: { names: [...given, ...names.map((name) => name ?? '')], index } }
}
