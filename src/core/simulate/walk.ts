import type { Rng } from '../common/random'
import type { Bounds, Point3 } from '../world/types'
import type { LosTest } from './los'
import { Track } from './track'

const LONGEST_LEG_M = 80
/** Each refused leg shortens the next try, so that a walker in a narrow yard still finds one. */
const SHORTENING = 0.95

/** A random walk of straight legs, each of which stays in the area and outside the buildings. */
export function planWalk(start: Point3, lengthM: number, bounds: Bounds, isLos: LosTest, rng: Rng): Track {
  const track = new Track(start.x, start.y)
  let here = start
  for (let longestM = LONGEST_LEG_M; track.lengthM < lengthM && longestM > 1e-6;) {
    const [heading, legM] = [2 * Math.PI * rng.uniform(), (longestM * (1 + rng.uniform())) / 2]
    const [x, y] = [here.x + legM * Math.sin(heading), here.y + legM * Math.cos(heading)]
    const next = { x, y, z: start.z }
    if (x >= bounds.minX && x <= bounds.maxX && y >= bounds.minY && y <= bounds.maxY && isLos(here, next)) {
      track.lineTo(x, y)
      here = next
      longestM = LONGEST_LEG_M
    } else longestM *= SHORTENING
  }
  return track
}
