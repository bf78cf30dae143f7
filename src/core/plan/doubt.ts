import type { Point3 } from '../geo/types'
import type { Predictions } from '../predict/types'

/** Two paths from one UE this far apart in angle share about half of what is unknown about them. */
const CORRELATION_RAD = 0.25
/** The variance [dB²] put on a path along which nothing was measured, beyond its doubt about LOS. */
const UNSEEN_DB2 = 25

/** What the model doesn't know of a link's mean gain [dB²]. Shadowing is left out: no flight removes it. */
function doubtDb2({ pLos, losGainDb, nlosGainDb, evidence }: Predictions, link: number): number {
  const gapDb = losGainDb[link] - nlosGainDb[link]
  return pLos[link] * (1 - pLos[link]) * gapDb * gapDb + UNSEEN_DB2 * (1 - evidence[link])
}

export interface Doubt {
  /** The variance [dB²], summed over all positions and UEs, that a measurement from a position would remove. */
  benefit(position: number): number
  /** Removes it. */
  measure(position: number): void
}

/**
 * The doubt about every link from `positions` to `ues` (predicted in `linksBetween` order), and how a measurement
 * shrinks it. A UE's sky is blocked by a few nearby walls, so paths that leave it in like directions share their fate.
 */
export function createDoubt(positions: readonly Point3[], ues: readonly Point3[], predicted: Predictions): Doubt {
  const count = positions.length
  const doubt = new Float32Array(ues.length * count)
  const directions = new Float32Array(3 * doubt.length)
  ues.forEach((ue, u) =>
    positions.forEach(({ x, y, z }, p) => {
      const rangeM = Math.hypot(x - ue.x, y - ue.y, z - ue.z) || 1
      directions.set([(x - ue.x) / rangeM, (y - ue.y) / rangeM, (z - ue.z) / rangeM], 3 * (u * count + p))
      doubt[u * count + p] = doubtDb2(predicted, p * ues.length + u)
    }),
  )
  const reach2 = (2 * CORRELATION_RAD) ** 2

  function resolve(position: number, apply: boolean): number {
    let removed = 0
    for (let first = 0; first < doubt.length; first += count) {
      const own = first + position
      // A path whose outcome is already sure teaches nothing.
      const telling = doubt[own] / (doubt[own] + UNSEEN_DB2)
      if (telling < 0.02) continue
      const [dx, dy, dz] = directions.subarray(3 * own, 3 * own + 3)
      for (let link = first; link < first + count; link++) {
        const angle2 =
          2 - 2 * (dx * directions[3 * link] + dy * directions[3 * link + 1] + dz * directions[3 * link + 2])
        if (angle2 >= reach2) continue
        const learned = doubt[link] * telling * (1 - angle2 / reach2) ** 2
        removed += learned
        if (apply) doubt[link] -= learned
      }
    }
    return removed
  }
  return { benefit: (position) => resolve(position, false), measure: (position) => void resolve(position, true) }
}
