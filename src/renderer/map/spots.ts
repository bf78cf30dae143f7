import { pointAt } from '../../core/world/links'
import type { Point3 } from '../../core/world/types'
import type { Spot } from './viewport'

/** Where a survey's two ends were, with one value for each spot on the ground. */
export interface Spots {
  low: Spot[]
  /** NaN where nothing was heard. */
  values: Float32Array
  high: Spot[]
}

interface LinkValues {
  /** x, y, z of each link's ends in turn. */
  high: Float64Array
  low: Float64Array
  values: Float32Array
}

/** A site measured by fewer links than this is a point along a flight, not a place to show alone. */
const LEAST_LINKS_PER_SITE = 50

/** The distinct positions of one end, or none if it kept moving. */
export function sitesOf(ends: Float64Array): Point3[] {
  const sites = new Map<string, Point3>()
  const count = ends.length / 3
  for (let link = 0; link < count; link++) {
    const site = pointAt(ends, link)
    if (sites.set(`${site.x},${site.y},${site.z}`, site).size > count / LEAST_LINKS_PER_SITE) return []
  }
  return [...sites.values()]
}

/** Links that share a spot would hide each other, so each spot gets their mean. `site` keeps only its own links, or those that pass it. */
export function meanAtEachSpot({ high, low, values }: LinkValues, site?: Point3 | ((link: number) => boolean)): Spots {
  const lows = new Map<string, Spot & { sum: number; count: number }>()
  const highs = new Map<string, Spot>()
  for (let link = 0; link < values.length; link++) {
    const at = 3 * link
    if (
      typeof site === 'function'
        ? !site(link)
        : site && (high[at] !== site.x || high[at + 1] !== site.y || high[at + 2] !== site.z)
    )
      continue
    highs.set(`${high[at]},${high[at + 1]}`, { x: high[at], y: high[at + 1] })
    const key = `${low[at]},${low[at + 1]}`
    const spot = lows.get(key) ?? { x: low[at], y: low[at + 1], sum: 0, count: 0 }
    lows.set(key, spot)
    if (Number.isNaN(values[link])) continue
    spot.sum += values[link]
    spot.count++
  }
  const spots = [...lows.values()]
  return { low: spots, values: Float32Array.from(spots, ({ sum, count }) => sum / count), high: [...highs.values()] }
}

export function nearestOf(points: readonly Point3[], to: Point3): number {
  const distancesM = points.map(({ x, y, z }) => Math.hypot(x - to.x, y - to.y, z - to.z))
  return distancesM.indexOf(Math.min(...distancesM))
}
