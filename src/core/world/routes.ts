import { quantile } from '../common/math'
import type { DeviceIds, Links } from './types'

/** How one end of some links moved from each reading to the next, as far as the rows' order shows it. */
export interface Routes {
  /** East and north, in metres a reading. NaN for a link that is on no route. */
  stepsM: Float32Array
  /** Along the routes, laid end to end. Each starts a stretch, with an empty one before it. */
  travelledM: Float64Array
}

/** Links this near along one route share their errors. */
export const STRETCH_M = 50
/** A step continues a route if it differs from the last by less than this share of the longer, plus GNSS jitter. */
const STEADY = { share: 0.7, jitterM: 0.05 }
const LEAST_STEPS = 5
/** A reading's step is the median of this many on each side, since a logger drops a row now and then. */
const SIDE_STEPS = 10

/** Each device's positions in the order of the rows, with the links of each. A position that repeats is one fix. */
function fixesOf(ends: Float64Array, ids: DeviceIds | null): number[][][] {
  const devices = new Map<number, number[][]>()
  for (let link = 0; link < ends.length / 3; link++) {
    const device = ids?.index[link] ?? -1
    const fixes = devices.get(device) ?? []
    const last = fixes.at(-1)
    if (last && ends[3 * last[0]] === ends[3 * link] && ends[3 * last[0] + 1] === ends[3 * link + 1]) last.push(link)
    else fixes.push([link])
    devices.set(device, fixes)
  }
  return [...devices.values()]
}

export function findRoutes(links: Links, end: 'tx' | 'rx'): Routes {
  const { count, [end]: ends } = links
  const routes = { stepsM: new Float32Array(2 * count).fill(NaN), travelledM: new Float64Array(count).fill(NaN) }
  let travelledM = 0
  for (const fixes of fixesOf(ends, links[`${end}Ids`])) {
    const partM = (fix: number, axis: number): number =>
      ends[3 * fixes[fix + 1][0] + axis] - ends[3 * fixes[fix][0] + axis]
    const lengthM = (fix: number): number => Math.hypot(partM(fix, 0), partM(fix, 1))
    const turnM = (fix: number, axis: number): number => partM(fix, axis) - partM(fix - 1, axis)
    const continues = (fix: number): boolean =>
      fix + 1 < fixes.length &&
      Math.hypot(turnM(fix, 0), turnM(fix, 1)) <=
        STEADY.share * Math.max(lengthM(fix - 1), lengthM(fix)) + STEADY.jitterM
    for (let first = 0, last = 1; last < fixes.length; first = last++) {
      while (continues(last)) last++
      if (last - first < LEAST_STEPS) continue
      travelledM = (Math.ceil(travelledM / STRETCH_M) + 1) * STRETCH_M
      const partsM = [0, 1].map((axis) => new Float64Array(last - first).map((_, i) => partM(first + i, axis)))
      for (let fix = first; fix <= last; fix++) {
        if (fix > first) travelledM += lengthM(fix - 1)
        const [from, to] = [Math.max(0, fix - first - SIDE_STEPS), fix - first + SIDE_STEPS]
        const stepM = partsM.map((values) => quantile(values.subarray(from, to), 0.5))
        for (const link of fixes[fix]) {
          routes.travelledM[link] = travelledM
          routes.stepsM.set(stepM, 2 * link)
        }
      }
    }
  }
  return routes
}
