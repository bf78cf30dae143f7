import { createRng } from '../common/random'
import type { Point3 } from '../geo/types'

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
  const cauchy = (size: number, distanceM: number): number[] => {
    const divisor = distanceM * Math.max(1e-9, Math.abs(rng.normal()))
    return Array.from({ length: size }, () => rng.normal() / divisor)
  }
  const waves = Float64Array.from(
    Array.from({ length: WAVES }, () => [...cauchy(3, relayM), ...cauchy(2, ueM), 2 * Math.PI * rng.uniform()]).flat(),
  )
  return (relay, ue) => {
    let sum = 0
    for (let i = 0; i < waves.length; i += 6) {
      const relayPhase = waves[i] * relay.x + waves[i + 1] * relay.y + waves[i + 2] * relay.z
      sum += Math.cos(relayPhase + waves[i + 3] * ue.x + waves[i + 4] * ue.y + waves[i + 5])
    }
    return sum * Math.sqrt(2 / WAVES)
  }
}
