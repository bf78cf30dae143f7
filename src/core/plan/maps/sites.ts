import { quantileOfSorted } from '../../common/math'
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
  tx: SurveyEnd
  rx: SurveyEnd
  /** A first map worth seeing: from the high end's most central position, at the low end's usual height. */
  firstMap: MapRequest
}

/** An end with more positions than a map takes is a moving one. */
function fixedSites(ends: Float64Array, ids: DeviceIds | null): Site[] {
  const found = new Map<string, { site: Site; links: number }>()
  for (let link = 0; link < ends.length / 3; link++) {
    const point = pointAt(ends, link)
    const name = ids?.names[ids.index[link]]
    const key = `${point.x},${point.y},${point.z},${name}`
    const entry = found.get(key) ?? { site: name === undefined ? point : { ...point, name }, links: 0 }
    entry.links++
    if (found.set(key, entry).size > MAX_SITES) return []
  }
  return [...found.values()].sort((a, b) => b.links - a.links).map(({ site }) => site)
}

const sortedAxis = (ends: Float64Array, axis: number): Float64Array =>
  Float64Array.from({ length: ends.length / 3 }, (_, link) => ends[3 * link + axis]).sort()

function describeEnd(ends: Float64Array, ids: DeviceIds | null): SurveyEnd {
  const heightsM = sortedAxis(ends, 2)
  const [lowM, medianM, highM] = [0.05, 0.5, 0.95].map((share) => quantileOfSorted(heightsM, share))
  return { lowM, medianM, highM, sites: fixedSites(ends, ids) }
}

/** Where a survey's two ends were, which gives maps and plans their defaults. */
export function surveySites(survey: Links): SurveySites {
  const ends = { tx: describeEnd(survey.tx, survey.txIds), rx: describeEnd(survey.rx, survey.rxIds) }
  const [highEnd, lowEnd] = ends.rx.medianM > ends.tx.medianM ? (['rx', 'tx'] as const) : (['tx', 'rx'] as const)
  const [x, y] = [0, 1].map((axis) => quantileOfSorted(sortedAxis(survey[lowEnd], axis), 0.5))
  const offCentreM = (site: Site): number => Math.hypot(site.x - x, site.y - y)
  const central = [...ends[highEnd].sites].sort((a, b) => offCentreM(a) - offCentreM(b)).at(0)
  const firstMap = mapRequestSchema.parse({
    fixed: highEnd,
    sites: [central ?? { x, y, z: ends[highEnd].medianM }],
    heightM: Math.max(0, ends[lowEnd].medianM),
  })
  return { highEnd, ...ends, firstMap }
}
