import { RAD_PER_DEG } from '../../common/math'
import type { Spot } from '../../plan/maps/extent'
import type { RadioSite } from '../../radio/sites'

const ELLIPSE_CORNERS = 48

/** The outline of where an estimated site may be, as x0, y0, x1, y1 … Null for any other site. */
export function uncertaintyRing({ x, y, uncertainty }: RadioSite): number[] | null {
  if (!uncertainty) return null
  const { majorM, minorM, bearingDeg } = uncertainty
  const [east, north] = [Math.sin(bearingDeg * RAD_PER_DEG), Math.cos(bearingDeg * RAD_PER_DEG)]
  return Array.from({ length: ELLIPSE_CORNERS }, (_, corner) => {
    const angle = (2 * Math.PI * corner) / ELLIPSE_CORNERS
    const [alongM, acrossM] = [majorM * Math.cos(angle), minorM * Math.sin(angle)]
    return [x + alongM * east + acrossM * north, y + alongM * north - acrossM * east]
  }).flat()
}

/** Sites this close are on one mast. */
const ONE_MAST_M = 3

/**
 * The side of its mast that each site is drawn on: the way that it faces, or else its turn among the sites of that mast
 * that have no azimuth, so that none hides another. Null for a site that stands alone and has no azimuth.
 */
export function sectorAzimuths(sites: readonly (Spot & Pick<RadioSite, 'azimuthDeg'>)[]): (number | null)[] {
  return sites.map((site) => {
    if (site.azimuthDeg !== null) return site.azimuthDeg
    const mast = sites.filter(
      ({ x, y, azimuthDeg }) => azimuthDeg === null && Math.hypot(x - site.x, y - site.y) < ONE_MAST_M,
    )
    return mast.length > 1 ? (360 * mast.indexOf(site)) / mast.length : null
  })
}

interface CellLinks {
  /** x, y, z of each link's moving end in turn. */
  ends: Float64Array
  site: Int32Array
  powerDbm: Float32Array
}

/** Each measured spot with the site that was strongest there, or NaN. `only` keeps one site's links. */
export function strongestSiteAtEachSpot(
  { ends, site, powerDbm }: CellLinks,
  only?: number,
): { spots: Spot[]; sites: Float32Array } {
  const best = new Map<string, number>()
  site.forEach((place, link) => {
    if (only !== undefined && place !== only) return
    const key = `${ends[3 * link]},${ends[3 * link + 1]}`
    const rival = best.get(key)
    if (rival === undefined || Number.isNaN(powerDbm[rival]) || powerDbm[link] > powerDbm[rival]) best.set(key, link)
  })
  const links = [...best.values()]
  return {
    spots: links.map((link) => ({ x: ends[3 * link], y: ends[3 * link + 1] })),
    sites: Float32Array.from(links, (link) => (site[link] < 0 || Number.isNaN(powerDbm[link]) ? NaN : site[link])),
  }
}
