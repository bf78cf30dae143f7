import { createRng } from '../common/random'
import type { Point3 } from '../world/types'

/** Shadowing of unit variance as a function of both ends of a link. */
export type ShadowingField = (relay: Point3, ue: Point3) => number

const WAVES = 128

/**
 * A near-Gaussian field with correlation exp(−Δrelay / relayM) · exp(−Δue / ueM), as a sum of plane waves.
 * By Bochner's theorem the correlation is the characteristic function of the wave vectors, and an exponential is
 * that of a Cauchy vector: a normal vector over the size of one more normal.
 */
export function createShadowingField(seed: number, relayM: number, ueM: number): ShadowingField {
  const rng = createRng(seed)
  // Each wave has three numbers for the relay's position, two for the UE's, and a phase.
  const waves = new Float64Array(6 * WAVES)
  const drawCauchy = (from: number, to: number, distanceM: number): void => {
    const divisor = distanceM * Math.max(1e-9, Math.abs(rng.normal()))
    for (let i = from; i < to; i++) waves[i] = rng.normal() / divisor
  }
  for (let i = 0; i < waves.length; i += 6) {
    drawCauchy(i, i + 3, relayM)
    drawCauchy(i + 3, i + 5, ueM)
    waves[i + 5] = 2 * Math.PI * rng.uniform()
  }
  return (relay, ue) => {
    let sum = 0
    for (let i = 0; i < waves.length; i += 6) {
      const relayPhase = waves[i] * relay.x + waves[i + 1] * relay.y + waves[i + 2] * relay.z
      sum += Math.cos(relayPhase + waves[i + 3] * ue.x + waves[i + 4] * ue.y + waves[i + 5])
    }
    return sum * Math.sqrt(2 / WAVES)
  }
}
