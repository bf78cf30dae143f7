import { sharedArray } from '../common/arrays'
import { createRng } from '../common/random'
import type { Scenario } from './scenario'
import { streamSeed, type Stream } from './streams'

/** Adds each UE's GNSS drift to logged positions: a stationary Gauss–Markov process, east and north. */
export function addDrift(rx: Float64Array, { seed, ues, ueDriftM, ueDriftTimeS, sampleIntervalS }: Scenario): void {
  const kept = Math.exp(-sampleIntervalS / ueDriftTimeS)
  const freshM = ueDriftM * Math.sqrt(1 - kept * kept)
  for (let ue = 0; ue < ues; ue++) {
    const rng = createRng(streamSeed(seed, 'drift', ue))
    let eastM = ueDriftM * rng.normal()
    let northM = ueDriftM * rng.normal()
    for (let at = 3 * ue; at < rx.length; at += 3 * ues) {
      rx[at] += eastM
      rx[at + 1] += northM
      eastM = kept * eastM + freshM * rng.normal()
      northM = kept * northM + freshM * rng.normal()
    }
  }
}

/**
 * 1 for each link whose UE is behind its user's body, or null without body loss. Each UE is a two-state Markov
 * process, seen every `intervalS`; at an infinite interval its links are independent.
 */
export function drawBodyLoss(
  { seed, bodyLossDb, bodyLossPercent, bodyLossTimeS }: Scenario,
  stream: Stream,
  { count, ues, intervalS }: { count: number; ues: number; intervalS: number },
): Uint8Array | null {
  if (bodyLossDb === 0) return null
  const share = bodyLossPercent / 100
  const memory = Math.exp(-intervalS / (bodyLossTimeS * (1 - share)))
  const shadowed = sharedArray(Uint8Array, count)
  for (let ue = 0; ue < ues; ue++) {
    const rng = createRng(streamSeed(seed, stream, ue))
    let chance = share
    for (let link = ue; link < count; link += ues) {
      shadowed[link] = Number(rng.uniform() < chance)
      chance = share + memory * (shadowed[link] - share)
    }
  }
  return shadowed
}
