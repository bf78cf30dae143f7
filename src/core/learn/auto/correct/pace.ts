import { z } from 'zod'
import { sharedArray } from '../../../common/arrays'
import { buildKdTree } from '../../../common/kd-tree'
import { NeighbourSearch } from '../../../common/nearest'
import { float32Array } from '../../../common/schema'
import { findRoutes } from '../../../world/routes'
import type { Links } from '../../../world/types'

/** The step that UEs usually took at each place of a survey. */
const usualStepsSchema = z.object({
  originX: z.number(),
  originY: z.number(),
  /** East and north of the origin. */
  placesM: float32Array,
  stepsM: float32Array,
})
export type UsualSteps = z.infer<typeof usualStepsSchema>

/**
 * A log whose positions lag its readings puts a fast pass further from the truth than a slow one. Each link is moved to
 * where it would have been logged at the usual speed, so a query with no speed needs no moving.
 */
export const paceSchema = usualStepsSchema.extend({
  /** Positive if the positions are late. */
  lagReadings: z.number(),
  /** A step that is further than this from the usual one is not of a log like the survey's. */
  mostExcessM: z.number(),
})
export type Pace = z.infer<typeof paceSchema>

const NEIGHBOURS = 48
/** Nothing is known of the traffic further than this from the survey's routes. */
const REACH_M = 20
/** Of a file's links. With fewer, they are a grid that runs along one lane, or were logged at another rate. */
const LEAST_PACED_SHARE = 0.75

/** Only along the way: across it, steps differ mostly by GNSS noise, which would move a link out of its lane. */
function excessAlong(ownM: number[], usualM: number[]): number[] {
  // A UE that has nearly stopped shows no way of its own.
  const [eastM, northM] = Math.hypot(...ownM) > Math.hypot(...usualM) / 2 ? ownM : usualM
  const share = ((ownM[0] - usualM[0]) * eastM + (ownM[1] - usualM[1]) * northM) / (eastM ** 2 + northM ** 2 + 1e-12)
  return [share * eastM, share * northM]
}

/** Each link's step less the usual one at its place, east and north. NaN where either is unknown. */
export function excessStepsM(usual: UsualSteps, { count, rx }: Links, stepsM: Float32Array): Float32Array {
  const search = new NeighbourSearch(buildKdTree(usual.placesM, 2), NEIGHBOURS)
  const { ids, squaredDistances } = search
  const excessM = new Float32Array(2 * count).fill(NaN)
  const place = new Float32Array(2)
  for (let link = 0; link < count; link++) {
    if (Number.isNaN(stepsM[2 * link])) continue
    place[0] = rx[3 * link] - usual.originX
    place[1] = rx[3 * link + 1] - usual.originY
    const found = search.find(place, 0)
    if (!(squaredDistances[0] <= REACH_M ** 2)) continue
    let [total, eastM, northM] = [0, 0, 0]
    for (let i = 0; i < found; i++) {
      const weight = 1.000001 * squaredDistances[found - 1] + 1e-9 - squaredDistances[i]
      total += weight
      eastM += weight * usual.stepsM[2 * ids[i]]
      northM += weight * usual.stepsM[2 * ids[i] + 1]
    }
    excessM.set(excessAlong([stepsM[2 * link], stepsM[2 * link + 1]], [eastM / total, northM / total]), 2 * link)
  }
  return excessM
}

/** The UEs where they would have been logged at the usual speed. Null unless they follow routes like the survey's. */
export function pacedRx(pace: Pace, links: Links, excessM: Float32Array): Float64Array | null {
  const rx = sharedArray(Float64Array, links.rx.length)
  rx.set(links.rx)
  let paced = 0
  for (let link = 0; link < links.count; link++) {
    if (!(Math.hypot(excessM[2 * link], excessM[2 * link + 1]) <= pace.mostExcessM)) continue
    paced++
    for (let axis = 0; axis < 2; axis++) rx[3 * link + axis] += pace.lagReadings * excessM[2 * link + axis]
  }
  return paced > LEAST_PACED_SHARE * links.count ? rx : null
}

/** The links at their `pacedRx`, or else as they are. */
export function atUsualSpeed<Moved extends Links>(pace: Pace | null, links: Moved): Moved {
  const rx = pace && pacedRx(pace, links, excessStepsM(pace, links, findRoutes(links, 'rx').stepsM))
  return rx ? { ...links, rx } : links
}
