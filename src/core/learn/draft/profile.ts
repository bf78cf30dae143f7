import { bullingtonLossDb, bullingtonParameter, knifeEdgeLossDb } from '../../radio/diffraction'
import { earthBulgeM } from '../../world/earth'
import type { Point3 } from '../../world/types'

/** What stands between a link's ends, in the upright plane through both. */
export const PROFILE = {
  /** ν of the Bullington edge, through asinh: positive where the path is blocked. */
  nu: 0,
  /** The most that anything stands above the direct path. Negative where that is clear. */
  depthM: 1,
  /** Of the taut string over the top: its edges, their loss, and its bends. */
  edges: 2,
  edgesDb: 3,
  bendsRad: 4,
  firstBendRad: 5,
  lastBendRad: 6,
  /** From the first end to the string's first edge, and from the other end to its last. */
  firstM: 7,
  lastM: 8,
} as const
export const PROFILE_WIDTH = 9

const MOST_POINTS = 4096
const CLEAREST_NU = -5
/** Anything further under the path than this is of no account. */
export const CLEAR_M = 10

/** The points of one profile after another, with the two antennas first and last. */
export class Profile {
  private readonly distanceM = new Float64Array(MOST_POINTS)
  private readonly heightM = new Float64Array(MOST_POINTS)
  /** After `pullString`: the heights with the Earth's bulge. */
  private readonly liftedM = new Float64Array(MOST_POINTS)
  private readonly string = new Int32Array(MOST_POINTS)
  /** The slope of each stretch of the string. */
  private readonly slopesRad = new Float64Array(MOST_POINTS)
  private count = 0
  private edges = 0

  constructor(private readonly wavelengthM: number) {}

  /** Returns the distance over the ground. */
  begin(from: Point3, to: Point3): number {
    this.count = 2
    this.heightM[0] = from.z
    this.heightM[1] = to.z
    return (this.distanceM[1] = Math.sqrt((to.x - from.x) ** 2 + (to.y - from.y) ** 2) + 1e-3)
  }

  add(atM: number, topM: number): void {
    const { distanceM, heightM } = this
    if (this.count === MOST_POINTS) return
    let slot = this.count++
    do {
      distanceM[slot] = distanceM[slot - 1]
      heightM[slot] = heightM[slot - 1]
    } while (--slot > 1 && distanceM[slot - 1] > atM)
    distanceM[slot] = atM
    heightM[slot] = topM
  }

  nu(): number {
    return Math.max(CLEAREST_NU, bullingtonParameter(this.distanceM, this.heightM, this.count, this.wavelengthM))
  }

  bullingtonDb(): number {
    return bullingtonLossDb(this.distanceM, this.heightM, this.count, this.wavelengthM)
  }

  depthM(): number {
    const { distanceM, heightM, count } = this
    const slope = (heightM[count - 1] - heightM[0]) / distanceM[count - 1]
    let depthM = -CLEAR_M
    for (let i = 1; i < count - 1; i++) depthM = Math.max(depthM, this.curvedM(i) - heightM[0] - slope * distanceM[i])
    return depthM
  }

  /** How far the first end would have to rise to see the other. */
  shadowM(): number {
    const { distanceM, heightM, count } = this
    const farZ = heightM[count - 1]
    let shadowZ = heightM[0]
    for (let i = 1; i < count - 1; i++)
      shadowZ = Math.max(shadowZ, farZ + (heightM[i] - farZ) / (1.0001 - distanceM[i] / distanceM[count - 1]))
    return shadowZ - heightM[0]
  }

  /** Epstein and Peterson's loss: each edge of the taut string is a knife edge between its two neighbours. */
  edgesDb(): number {
    const { distanceM, string, slopesRad } = this
    this.pullString()
    let lossDb = 0
    for (let k = 0, beforeM = 0; k <= this.edges; k++) {
      const runM = distanceM[string[k + 1]] - distanceM[string[k]]
      const riseM = this.liftedM[string[k + 1]] - this.liftedM[string[k]]
      const afterM = Math.sqrt(runM * runM + riseM * riseM) + 0.1
      slopesRad[k] = Math.atan2(riseM, runM)
      // ν from the angle of the bend, ITU-R P.526 §4.1.
      const perRad = Math.sqrt((2 * beforeM * afterM) / (this.wavelengthM * (beforeM + afterM)))
      if (k > 0) lossDb += knifeEdgeLossDb((slopesRad[k - 1] - slopesRad[k]) * perRad)
      beforeM = afterM
    }
    return lossDb
  }

  /** Writes the `PROFILE` into zeros in `out`, from `at` on. */
  describe(out: Float32Array, at: number): void {
    out[at + PROFILE.nu] = Math.asinh(this.nu())
    out[at + PROFILE.depthM] = this.depthM()
    out[at + PROFILE.edgesDb] = this.edgesDb()
    const { distanceM, string, slopesRad, edges } = this
    if (edges === 0) return
    out[at + PROFILE.edges] = edges
    out[at + PROFILE.bendsRad] = slopesRad[0] - slopesRad[edges]
    out[at + PROFILE.firstBendRad] = slopesRad[0] - slopesRad[1]
    out[at + PROFILE.lastBendRad] = slopesRad[edges - 1] - slopesRad[edges]
    out[at + PROFILE.firstM] = distanceM[string[1]]
    out[at + PROFILE.lastM] = distanceM[this.count - 1] - distanceM[string[edges]]
  }

  /** A point's height with the Earth's bulge. */
  private curvedM(i: number): number {
    const groundM = this.distanceM[this.count - 1]
    return this.heightM[i] + earthBulgeM(groundM, this.distanceM[i] / (groundM || 1))
  }

  /** The upper convex hull, by Andrew's monotone chain. */
  private pullString(): void {
    const { distanceM, liftedM, string } = this
    for (let i = 0; i < this.count; i++) liftedM[i] = this.curvedM(i)
    let last = 0
    for (let i = 1; i < this.count; i++) {
      for (; last > 0; last--) {
        const before = string[last - 1]
        const edge = string[last]
        const riseTo = (liftedM[edge] - liftedM[before]) * (distanceM[i] - distanceM[edge])
        if (riseTo > (liftedM[i] - liftedM[edge]) * (distanceM[edge] - distanceM[before])) break
      }
      string[++last] = i
    }
    this.edges = last - 1
  }
}
