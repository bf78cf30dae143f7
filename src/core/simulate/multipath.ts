import { dbToPower, RAD_PER_DEG } from '../common/math'
import type { Rng } from '../common/random'
import type { Point3 } from '../world/types'
import { PlatformDirection } from '../radio/orientation'
import type { Pose } from './positions'
import type { Beams } from './real-array'
import type { Scenario } from './scenario'

/** Draws one link's paths and gives Σ |c|²·G of eq. (3) for each beam. The next call overwrites the result. */
export type Multipath = (toUe: Point3, attitude: Omit<Pose, keyof Point3>, los: boolean, rng: Rng) => Float64Array

const exponential = (rng: Rng): number => -Math.log(1 - rng.uniform())

/**
 * In LOS the direct ray has the fixed share K / (K + 1) of the power. The other paths, and all in NLOS, are
 * Rayleigh-faded with equal mean power, and leave about the direct direction: Gaussian in azimuth, Laplacian in zenith.
 */
export function createMultipath(scenario: Scenario, pattern: Beams): Multipath {
  const { paths } = scenario
  const directShare = paths === 1 ? 1 : 1 / (1 + dbToPower(-scenario.kFactorDb))
  const azimuthSd = scenario.azimuthSpreadDeg * RAD_PER_DEG
  const zenithScale = (scenario.zenithSpreadDeg * RAD_PER_DEG) / Math.SQRT2
  const direction = new PlatformDirection()
  const total = new Float64Array(pattern.beamCount)

  return ({ x, y, z }, { yawDeg, pitchDeg, rollDeg }, los, rng) => {
    const directAzimuth = Math.atan2(y, x)
    const directZenith = Math.atan2(Math.sqrt(x * x + y * y), z)
    const faded = los ? paths - 1 : paths
    const meanPower = (los ? 1 - directShare : 1) / faded
    total.fill(0)
    if (los) pattern.addGains(direction.set(x, y, z, yawDeg, pitchDeg, rollDeg), directShare, total)
    for (let path = 0; path < faded; path++) {
      const azimuth = directAzimuth + azimuthSd * rng.normal()
      const zenith = directZenith + (rng.uniform() < 0.5 ? -zenithScale : zenithScale) * exponential(rng)
      const level = Math.sin(zenith)
      const power = meanPower * exponential(rng)
      direction.set(level * Math.cos(azimuth), level * Math.sin(azimuth), Math.cos(zenith), yawDeg, pitchDeg, rollDeg)
      pattern.addGains(direction, power, total)
    }
    return total
  }
}
