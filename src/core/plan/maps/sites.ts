import { quantileOfSorted } from '../../common/math'
import { linksOfSites } from '../../radio/sites'
import { networkOf } from '../../survey/sites/network'
import type { Survey } from '../../survey/types'
import { pointAt } from '../../world/links'
import type { DeviceIds, Links } from '../../world/types'
import { mapRequestSchema, MAX_SITES, type MapRequest, type Site } from './types'

/** One end of a survey's links. */
export interface SurveyEnd {
  /** The heights that 5, 50 and 95 % of the links' ends are below. */
  lowM: number
  medianM: number
  highM: number
  /** Its positions, the most measured first, each named if the survey names it. Empty if it moved freely. */
  sites: Site[]
}

export interface SurveySites {
  /** The UAV or the masts. It is `rx` where handhelds transmit to fixed receivers. */
  highEnd: 'tx' | 'rx'
  /** The end that a coverage map holds still. It is the high end, unless a drone measured masts from above. */
  siteEnd: 'tx' | 'rx'
  tx: SurveyEnd
  rx: SurveyEnd
  /** A first map worth seeing: from the most central site, at the other end's usual height. */
  firstMap: MapRequest
}

/** An end with more positions than this is a moving one. */
const MOST_POSITIONS = 64

function fixedSites(ends: Float64Array, ids: DeviceIds | null): Site[] {
  const entries: { site: Site; links: number }[] = []
  // By x, since a key of text would cost more than the map itself.
  const found = new Map<number, typeof entries>()
  for (let link = 0; link < ends.length / 3; link++) {
    const name = ids?.names[ids.index[link]]
    let entry = found
      .get(ends[3 * link])
      ?.find(({ site }) => site.y === ends[3 * link + 1] && site.z === ends[3 * link + 2] && site.name === name)
    if (!entry) {
      entry = { site: { ...pointAt(ends, link), ...(name !== undefined && { name }) }, links: 0 }
      found.set(entry.site.x, [...(found.get(entry.site.x) ?? []), entry])
      if (entries.push(entry) > MOST_POSITIONS) return []
    }
    entry.links++
  }
  return entries.sort((a, b) => b.links - a.links).map(({ site }) => site)
}

const sortedAxis = (ends: Float64Array, axis: number): Float64Array =>
  new Float64Array(ends.length / 3).map((_, link) => ends[3 * link + axis]).sort()

function describeEnd(ends: Float64Array, ids: DeviceIds | null): SurveyEnd {
  const heightsM = sortedAxis(ends, 2)
  const [lowM, medianM, highM] = [0.05, 0.5, 0.95].map((share) => quantileOfSorted(heightsM, share))
  return { lowM, medianM, highM, sites: fixedSites(ends, ids) }
}

/** Named or edited sites, the most measured first. One with no position yet can't be mapped. */
function listedSites(survey: Links & Pick<Survey, 'network'>): Site[] {
  const network = networkOf(survey)
  if (!survey.network && !survey[`${network.end}Ids`]) return []
  return linksOfSites(network, survey)
    .map((rows, place) => ({ ...network.sites[place], links: rows.length }))
    .filter(({ position }) => position !== 'unknown')
    .sort((a, b) => b.links - a.links)
    .slice(0, MAX_SITES)
    .map(({ x, y, z, name }) => ({ x, y, z, name }))
}

/** A first map of many cells asks for about this many links. */
const FIRST_MAP_LINKS = 300_000

/** Where a survey's two ends were, which gives maps and plans their defaults. */
export function surveySites(survey: Links & Pick<Survey, 'network'>): SurveySites {
  const ends = { tx: describeEnd(survey.tx, survey.txIds), rx: describeEnd(survey.rx, survey.rxIds) }
  const network = networkOf(survey)
  const listed = listedSites(survey)
  if (listed.length > 0) ends[network.end].sites = listed
  const highEnd = ends.rx.medianM > ends.tx.medianM ? 'rx' : 'tx'
  const siteEnd = network.sites.length > 0 ? network.end : highEnd
  const moving = siteEnd === 'tx' ? 'rx' : 'tx'
  const [x, y] = [0, 1].map((axis) => quantileOfSorted(sortedAxis(survey[moving], axis), 0.5))
  const offCentreM = (site: Site): number => Math.hypot(site.x - x, site.y - y)
  const central = [...ends[siteEnd].sites].sort((a, b) => offCentreM(a) - offCentreM(b)).at(0)
  // A log of cells that had to be located holds each one only where it served, so it is their sum that was surveyed.
  const isCellular = listed.length > 1 && network.sites.some(({ position }) => position === 'estimated')
  const firstMap = mapRequestSchema.parse({
    fixed: siteEnd,
    sites: isCellular ? listed : [central ?? { x, y, z: ends[siteEnd].medianM }],
    heightM: Math.max(0, ends[moving].medianM),
    ...(isCellular && {
      pixelsAcross: Math.min(200, Math.max(50, Math.round(Math.sqrt(FIRST_MAP_LINKS / listed.length)))),
    }),
  })
  return { highEnd, siteEnd, ...ends, firstMap }
}
