import { sharedArray, sharedColumn } from '../../../common/arrays'
import { rangeM } from '../../../world/links'
import type { Links } from '../../../world/types'

/**
 * A link as the residual field sees it. The `near` end is the one that the survey sampled more densely, usually the
 * UE; the `far` end is the other. Positions are measured from the field's origin.
 */
export const POINT = {
  nearX: 0,
  nearY: 1,
  nearZ: 2,
  farX: 3,
  farY: 4,
  farZ: 5,
  /** The unit vector from near to far. */
  towardX: 6,
  towardY: 7,
  towardZ: 8,
  pLos: 9,
  /** The far end's device, or −1. */
  device: 10,
  /** `TERMS` values, in standard deviations: what no stage explained, then what the map and the ground did, then the graded loss. */
  residual: 11,
  /** The residual from one plain law for all links, in dB. */
  plain: 14,
  /** How many links were merged into it. */
  links: 15,
} as const
export const POINT_WIDTH = 16
/**
 * The map and the trees fit their own links better than new ones, and so have taken part of each residual. Kriging
 * their terms too lets calibration put that part back.
 */
export const TERMS = 3

const STATES = 3

export interface FieldLayout {
  near: 'tx' | 'rx'
  /** Treats every link as one at a surveyed site, as models of project format 1 did for fixed sites. */
  farIsFixed: boolean
  /** Whether a surveyed site's devices each have neighbours of their own. Not so in models of project format 1. */
  byDevice: boolean
  originX: number
  originY: number
  /** Links are merged when both their ends share cells this wide. */
  mergeM: number
  /** The usual distance between neighbouring near ends. */
  spacingM: number
  /** Queries in one square this wide take the neighbours of its middle. With 0, as in project format 1, each has its own. */
  tileM: number
}

/** Moves a point to the middle of its tile, and rounds its chance of LOS about as finely. */
export function snapToTile({ tileM }: FieldLayout, points: Float32Array, at: number): void {
  if (tileM === 0) return
  points[at + POINT.nearX] = tileM * Math.round(points[at + POINT.nearX] / tileM)
  points[at + POINT.nearY] = tileM * Math.round(points[at + POINT.nearY] / tileM)
  points[at + POINT.pLos] = Math.round(points[at + POINT.pLos] * STATES) / STATES
  const x = points[at + POINT.farX] - points[at + POINT.nearX]
  const y = points[at + POINT.farY] - points[at + POINT.nearY]
  const z = points[at + POINT.farZ] - points[at + POINT.nearZ]
  const perM = 1 / (Math.sqrt(x * x + y * y + z * z) + 1e-6)
  points[at + POINT.towardX] = x * perM
  points[at + POINT.towardY] = y * perM
  points[at + POINT.towardZ] = z * perM
}

/** Writes the fields that come from a link's positions. */
export function writePoint(layout: FieldLayout, links: Links, link: number, points: Float32Array, at: number): void {
  const near = links[layout.near]
  const far = layout.near === 'tx' ? links.rx : links.tx
  const range = rangeM(links, link)
  for (let axis = 0; axis < 3; axis++) {
    const origin = axis === 0 ? layout.originX : axis === 1 ? layout.originY : 0
    points[at + POINT.nearX + axis] = near[3 * link + axis] - origin
    points[at + POINT.farX + axis] = far[3 * link + axis] - origin
    points[at + POINT.towardX + axis] = (far[3 * link + axis] - near[3 * link + axis]) / range
  }
}

/** Averages points that share both cells and a device, so that a route's many samples don't fill every neighbourhood. */
export function mergePoints(
  points: Float32Array,
  mergeM: number,
): { points: Float32Array; scatter: Float32Array; firstOf: number[] } {
  const mergedAt = new Map<string, number>()
  const sums = new Float64Array(points.length)
  const squares = new Float64Array(points.length / POINT_WIDTH)
  const firstOf: number[] = []
  for (let at = 0; at < points.length; at += POINT_WIDTH) {
    let key = String(points[at + POINT.device])
    for (let k = POINT.nearX; k <= POINT.farZ; k++) key += `,${Math.floor(points[at + k] / mergeM)}`
    let into = mergedAt.get(key)
    if (into === undefined) mergedAt.set(key, (into = (firstOf.push(at / POINT_WIDTH) - 1) * POINT_WIDTH))
    for (let k = 0; k < POINT.links; k++) sums[into + k] += points[at + k]
    sums[into + POINT.links]++
    squares[into / POINT_WIDTH] += points[at + POINT.plain] ** 2
  }
  const merged = sharedArray(Float32Array, firstOf.length * POINT_WIDTH)
  for (let at = 0; at < merged.length; at += POINT_WIDTH) {
    for (let k = 0; k < POINT.links; k++) merged[at + k] = sums[at + k] / sums[at + POINT.links]
    merged[at + POINT.links] = sums[at + POINT.links]
  }
  const scatter = sharedColumn(firstOf.length, (point) => {
    const at = point * POINT_WIDTH
    return Math.max(0, squares[point] / merged[at + POINT.links] - merged[at + POINT.plain] ** 2)
  })
  return { points: merged, scatter, firstOf }
}
