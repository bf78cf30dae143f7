import { RAD_PER_DEG } from '../../common/math'
import type { Point3 } from '../../world/types'

/** The mean bearing of some positions from a site, and how closely they keep to it, from 0 to 1. */
function meanBearing({ x, y }: Point3, spots: Float64Array): { bearingDeg: number; closeness: number } {
  let [east, north] = [0, 0]
  for (let at = 0; at < spots.length; at += 3) {
    const groundM = Math.hypot(spots[at] - x, spots[at + 1] - y) + 1e-9
    east += (spots[at] - x) / groundM
    north += (spots[at + 1] - y) / groundM
  }
  return { bearingDeg: Math.atan2(east, north) / RAD_PER_DEG, closeness: (3 * Math.hypot(east, north)) / spots.length }
}

/** Bearings spread evenly over a 120° sector have 0.83. */
const LEAST_CLOSENESS = 0.7

/**
 * A phone logs a sector only while it serves, so its readings show no back lobe to learn from. But a cell that was
 * heard on one side of its mast, in a survey that went round it or to another side, faces that side. Null otherwise.
 */
export function sideHeardDeg(site: Point3, heardAt: Float64Array, surveyedAt: Float64Array): number | null {
  const [own, all] = [heardAt, surveyedAt].map((spots) => meanBearing(site, spots))
  const towardOwn = all.closeness * Math.cos((all.bearingDeg - own.bearingDeg) * RAD_PER_DEG)
  return own.closeness > LEAST_CLOSENESS && towardOwn < own.closeness - 0.2 ? own.bearingDeg : null
}
