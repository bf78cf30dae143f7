import { rankLargest } from '../../../common/math'
import type { BeamPattern } from '../../../radio/beams'
import { PlatformDirection, writeTangents } from '../../../radio/orientation'
import type { Point3 } from '../../../world/types'
import { type AmplitudeReader, toAmplitudes } from './amplitudes'

/** About 2.5° apart. */
const SCANNED_DIRECTIONS = 6000
/** What a squared radian from the expected direction costs. It settles what a line or a plane of elements can't tell. */
const PULL = { scan: 0.3, refine: 0.01 }
const PROBE_RAD = 0.003
const STEPS = 4

/** Finds the direction from which a lone path would best explain a link's beams. */
export class LonePathFinder {
  /** After `scan` or `refine`, in the platform's frame. */
  readonly direction = new PlatformDirection()
  /** After `refine`: what the path leaves unexplained, as in `AmplitudeReader.distanceTo`. */
  distance = NaN
  /** After `refine`: two axes across `direction`, and how fast the distance grows along them, as uu, uv and vv. */
  readonly tangents = new Float64Array(6)
  readonly curvature = new Float64Array(3)
  /** For each beam, the directions in which it is one of the two strongest: the amplitudes, then x, y and z. */
  private readonly scanned: Float64Array[][]
  private readonly probe = new PlatformDirection()
  private readonly gains: Float64Array
  private readonly differences: Float64Array[]
  private readonly strongest = new Int16Array(1)

  constructor(private readonly pattern: BeamPattern) {
    const { beamCount } = pattern
    this.gains = new Float64Array(beamCount)
    this.differences = [0, 1, 2].map(() => new Float64Array(beamCount))
    this.scanned = Array.from({ length: beamCount }, () => [])
    const two = new Int16Array(2)
    for (let i = 0; i < SCANNED_DIRECTIONS; i++) {
      // Fibonacci's spiral spreads points evenly over a sphere.
      const z = 1 - (2 * i + 1) / SCANNED_DIRECTIONS
      const turnRad = i * Math.PI * (3 - Math.sqrt(5))
      const [x, y] = [Math.sin(turnRad), Math.cos(turnRad)].map((part) => part * Math.sqrt(1 - z * z))
      const entry = new Float64Array(beamCount + 3)
      entry.set(this.amplitudesAt(x, y, z))
      entry.set([x, y, z], beamCount)
      rankLargest(this.gains, two)
      for (const beam of two) this.scanned[beam].push(entry)
    }
  }

  /** To within a few degrees, for the link that `link` last read. */
  scan(link: AmplitudeReader, expected: Point3): void {
    const { x, y, z } = expected
    const at = this.pattern.beamCount
    let least = link.distanceTo(this.amplitudesAt(x, y, z))
    this.direction.set(x, y, z)
    rankLargest(link.values, this.strongest)
    for (const entry of this.scanned[this.strongest[0]]) {
      const pull = 2 * PULL.scan * (1 - x * entry[at] - y * entry[at + 1] - z * entry[at + 2])
      if (pull >= least) continue
      const cost = pull + link.distanceTo(entry)
      if (cost >= least) continue
      least = cost
      this.direction.set(entry[at], entry[at + 1], entry[at + 2])
    }
  }

  /** Goes on from `scan` by Gauss–Newton steps. */
  refine(link: AmplitudeReader, expected: Point3): void {
    const { direction, tangents: t, curvature, differences } = this
    const [here, alongU, alongV] = differences
    const distanceAt = (u: number, v: number, out?: Float64Array): number =>
      link.distanceTo(
        this.amplitudesAt(direction.x + u * t[0] + v * t[3], direction.y + u * t[1] + v * t[4], direction.z + v * t[5]),
        out,
      )
    for (let step = 0; ; step++) {
      writeTangents(direction, t)
      this.distance = distanceAt(0, 0, here)
      distanceAt(PROBE_RAD, 0, alongU)
      distanceAt(0, PROBE_RAD, alongV)
      curvature.fill(0)
      const toU = expected.x * t[0] + expected.y * t[1]
      const toV = expected.x * t[3] + expected.y * t[4] + expected.z * t[5]
      let pushU = PULL.refine * toU
      let pushV = PULL.refine * toV
      for (let beam = 0; beam < here.length; beam++) {
        const slopeU = (here[beam] - alongU[beam]) / PROBE_RAD
        const slopeV = (here[beam] - alongV[beam]) / PROBE_RAD
        curvature[0] += slopeU * slopeU
        curvature[1] += slopeU * slopeV
        curvature[2] += slopeV * slopeV
        pushU += slopeU * here[beam]
        pushV += slopeV * here[beam]
      }
      const [uu, uv, vv] = [curvature[0] + PULL.refine, curvature[1], curvature[2] + PULL.refine]
      let u = (vv * pushU - uv * pushV) / (uu * vv - uv * uv)
      let v = (uu * pushV - uv * pushU) / (uu * vv - uv * uv)
      if (step === STEPS || Math.hypot(u, v) < 3e-4) return
      const before = this.distance + PULL.refine * (toU * toU + toV * toV)
      const gains = (): boolean => distanceAt(u, v) + PULL.refine * ((toU - u) ** 2 + (toV - v) ** 2) < before
      if (!gains()) {
        u /= 4
        v /= 4
        if (!gains()) return
      }
      direction.set(this.probe.x, this.probe.y, this.probe.z)
    }
  }

  private amplitudesAt(x: number, y: number, z: number): Float64Array {
    this.pattern.gains(this.probe.set(x, y, z), this.gains)
    return toAmplitudes(this.gains)
  }
}
