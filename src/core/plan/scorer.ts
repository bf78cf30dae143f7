import { chunkRanges } from '../common/arrays'
import type { WorkContext } from '../common/context'
import { mean } from '../common/math'
import type { Model } from '../model/model'
import type { Point3 } from '../world/types'
import { LINKS_PER_BATCH, quietly } from './maps/pixels'
import { uavLinks } from './maps/site-links'
import type { Site } from './maps/types'
import { predictLinks } from '../model/predictor'
import { ueScoreFor, weakerHopGain } from './hops'
import type { PlaceRequest } from './types'

export interface Scored extends Point3 {
  score: number
  /** What positions are ranked by: the score, with ties (every UE covered, or none) going to the stronger hop. */
  merit: number
  worstUe: number
}

const TIE_BREAK_PER_DB = 1e-4
const DRIFT_DIRECTIONS = 6

export const NO_DRIFT: readonly Point3[] = [{ x: 0, y: 0, z: 0 }]

/** Where a hovering UAV may really be: at its position, on a ring about it, or below it, where shadows deepen. */
export function driftOf(toleranceM: number): readonly Point3[] {
  if (toleranceM === 0) return NO_DRIFT
  const ring = Array.from({ length: DRIFT_DIRECTIONS }, (_, i) => (2 * Math.PI * i) / DRIFT_DIRECTIONS).map(
    (angle) => ({
      x: toleranceM * Math.cos(angle),
      y: toleranceM * Math.sin(angle),
      z: 0,
    }),
  )
  return [...NO_DRIFT, ...ring, { x: 0, y: 0, z: -toleranceM }]
}

export interface Scoring {
  model: Model
  request: PlaceRequest
  ues: readonly Site[]
  drift: readonly Point3[]
  uavEnd: 'tx' | 'rx'
}

/** Scores relay positions. Each UE's score is averaged over the drift before the worst, or the mean, is taken. */
export async function scorePositions(
  { model, request, ues, drift, uavEnd }: Scoring,
  positions: readonly Point3[],
  context: WorkContext,
): Promise<Scored[]> {
  const ueScore = ueScoreFor(request, model.radio.txPowerDbm ?? 0)
  const ends = [request.base, ...ues]
  const linksEach = drift.length * ends.length
  const perUe = new Float64Array(ues.length)
  const scored: Scored[] = []
  for (const { start, end } of chunkRanges(positions.length, Math.ceil(LINKS_PER_BATCH / linksEach))) {
    context.progress(start / positions.length, 'Scoring relay positions')
    const batch = positions.slice(start, end)
    const relays = batch.flatMap(({ x, y, z }) => drift.map((by) => ({ x: x + by.x, y: y + by.y, z: z + by.z })))
    const predicted = await predictLinks(model, uavLinks(relays, ends, uavEnd), quietly(context))
    batch.forEach(({ x, y, z }, position) => {
      const first = position * linksEach
      perUe.fill(0)
      for (let backhaul = first; backhaul < first + linksEach; backhaul += ends.length) {
        for (let ue = 0; ue < ues.length; ue++)
          perUe[ue] += ueScore(predicted, backhaul, backhaul + 1 + ue) / drift.length
      }
      let worstUe = 0
      for (let ue = 1; ue < ues.length; ue++) if (perUe[ue] < perUe[worstUe]) worstUe = ue
      const score = request.score === 'coverage' ? mean(perUe) : perUe[worstUe]
      const merit = score + TIE_BREAK_PER_DB * weakerHopGain(predicted, first, first + 1 + worstUe)
      scored.push({ x, y, z, score, merit, worstUe })
    })
  }
  return scored
}
