import { pointOnTerrain } from '../../world/terrain'
import type { Point3, Terrain } from '../../world/types'
import { distanceM, groundDistanceM } from '../distance'
import { USUAL_SPEED_MPS } from '../types'

/** A small multirotor's. */
const CLIMB_MPS = 2.5
const DESCENT_MPS = 1.5
const ACCELERATION_MPS2 = 2.5

export interface Effort {
  lengthM: number
  timeS: number
}

/** Of straight legs through some points, with a halt at each. */
export function effortOf(points: readonly Point3[], terrain: Terrain | null, speedMps: number | null): Effort {
  const effort = { lengthM: 0, timeS: 0 }
  for (let i = 1; i < points.length; i++) {
    const [from, to] = [pointOnTerrain(points[i - 1], terrain), pointOnTerrain(points[i], terrain)]
    const [lengthM, riseM] = [distanceM(from, to), to.z - from.z]
    const steadyS = Math.max(
      groundDistanceM(from, to) / (speedMps ?? USUAL_SPEED_MPS),
      riseM / CLIMB_MPS,
      -riseM / DESCENT_MPS,
    )
    effort.lengthM += lengthM
    // Speeding up to v and slowing down again take v / a longer than holding v.
    effort.timeS += steadyS > 0 ? steadyS + lengthM / steadyS / ACCELERATION_MPS2 : 0
  }
  return effort
}

/** "45 s", "3 min 20 s". */
export function durationText(timeS: number): string {
  const [minutes, seconds] = [Math.floor(Math.round(timeS) / 60), Math.round(timeS) % 60]
  return [minutes > 0 && `${minutes} min`, (seconds > 0 || minutes === 0) && `${seconds} s`].filter(Boolean).join(' ')
}
