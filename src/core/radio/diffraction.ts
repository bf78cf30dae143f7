import { EFFECTIVE_EARTH_RADIUS_M } from '../world/earth'

export const wavelengthMOf = (frequencyGhz: number): number => 0.299792458 / frequencyGhz

/** J(ν), the loss behind one knife edge, by the approximation of ITU-R P.526 §4.1. It is 6 dB at grazing. */
export const knifeEdgeLossDb = (nu: number): number =>
  nu > -0.78 ? 6.9 + 20 * Math.log10(Math.sqrt((nu - 0.1) * (nu - 0.1) + 1) + nu - 0.1) : 0

/**
 * ν of the one edge that stands for a profile, ITU-R P.1812 §4.3.1: where the two ends' horizon rays cross, or on a
 * clear path the point that comes nearest in Fresnel zones. Positive means blocked; −Infinity, that nothing lies between.
 *
 * Only the first `count` points are read, so one pair of buffers serves every path. `distanceM` ascends. The first
 * and last of `heightM` are the antennas, and the others the ground or roofs between them, all above one datum.
 */
export function bullingtonParameter(
  distanceM: ArrayLike<number>,
  heightM: ArrayLike<number>,
  count: number,
  wavelengthM: number,
  earthRadiusM = EFFECTIVE_EARTH_RADIUS_M,
): number {
  const pathM = distanceM[count - 1] - distanceM[0]
  const slope = (heightM[count - 1] - heightM[0]) / pathM
  const bulgePerM = 0.5 / earthRadiusM
  // The horizons' slopes are taken against the direct ray, which leaves no difference of near-equal numbers at grazing.
  let txSlope = 0
  let rxSlope = 0
  let nearest = Infinity
  for (let i = 1; i < count - 1; i++) {
    const toTxM = distanceM[i] - distanceM[0]
    const toRxM = pathM - toTxM
    if (toTxM <= 0 || toRxM <= 0) continue
    const aboveM = heightM[i] + bulgePerM * toTxM * toRxM - heightM[0] - slope * toTxM
    if (aboveM > 0) {
      if (aboveM > txSlope * toTxM) txSlope = aboveM / toTxM
      if (aboveM > rxSlope * toRxM) rxSlope = aboveM / toRxM
    } else if (aboveM * aboveM < nearest * toTxM * toRxM) nearest = (aboveM * aboveM) / (toTxM * toRxM)
  }
  if (txSlope > 0) return Math.sqrt((2 * pathM * txSlope * rxSlope) / wavelengthM)
  return nearest === Infinity ? -Infinity : -Math.sqrt((2 * pathM * nearest) / wavelengthM)
}

/** The Bullington loss of ITU-R P.1812 §4.3.1, beyond free space, over a profile as `bullingtonParameter` takes it. */
export function bullingtonLossDb(
  distanceM: ArrayLike<number>,
  heightM: ArrayLike<number>,
  count: number,
  wavelengthM: number,
  earthRadiusM = EFFECTIVE_EARTH_RADIUS_M,
): number {
  const edgeDb = knifeEdgeLossDb(bullingtonParameter(distanceM, heightM, count, wavelengthM, earthRadiusM))
  const pathKm = (distanceM[count - 1] - distanceM[0]) / 1000
  return edgeDb + (1 - Math.exp(-edgeDb / 6)) * (10 + 0.02 * pathKm)
}
