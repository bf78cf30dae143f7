import { powerToDb, RAD_PER_DEG } from '../common/math'
import { LearnedPattern } from './beams'
import { faceAxes, PlatformDirection, towardNode } from './orientation'
import type { CodebookBeam, LearnedBeams } from './types'

const STEP_DEG = 0.25
/** Stands for the half-width of a lobe that never fell by half where it was measured. */
const MOST_HALF_WIDTH_DEG = 45

/** For each beam, the measured node where it is strongest. */
function peakNodes({ beamCount, amplitudes, measured }: LearnedBeams): Int32Array {
  const peaks = new Int32Array(beamCount)
  const highest = new Int32Array(beamCount).fill(-1)
  measured.forEach((isMeasured, node) => {
    for (let beam = 0; isMeasured && beam < beamCount; beam++) {
      if (amplitudes[node * beamCount + beam] <= highest[beam]) continue
      highest[beam] = amplitudes[node * beamCount + beam]
      peaks[beam] = node
    }
  })
  return peaks
}

/** Each learned beam's main lobe: where it points, how wide it is at half power, and its gain. */
export function mainLobes(learned: LearnedBeams): CodebookBeam[] {
  const pattern = new LearnedPattern(learned)
  const gains = new Float64Array(learned.beamCount)
  const direction = new PlatformDirection()
  return Array.from(peakNodes(learned), (node, beam) => {
    const { azimuthDeg, elevationDeg } = towardNode(learned.grid, node, direction)
    const face = faceAxes(azimuthDeg, -elevationDeg)
    const offPeak = (rightDeg: number, upDeg: number): PlatformDirection => {
      const [right, up] = [rightDeg, upDeg].map((deg) => Math.tan(deg * RAD_PER_DEG))
      return direction.set(
        face.frontX + right * face.rightX + up * face.upX,
        face.frontY + right * face.rightY + up * face.upY,
        face.frontZ + up * face.upZ,
      )
    }
    const gainAt = (rightDeg: number, upDeg: number): number => {
      pattern.gains(offPeak(rightDeg, upDeg), gains)
      return gains[beam]
    }
    const peak = gainAt(0, 0)
    const [across, along] = [0, 1].map((axis) => {
      const [before, after] = [-1, 1].map((sign) => {
        for (let deg = STEP_DEG; deg < MOST_HALF_WIDTH_DEG; deg += STEP_DEG)
          if (gainAt(sign * deg * (1 - axis), sign * deg * axis) < peak / 2) return deg - STEP_DEG / 2
        return null
      })
      // A lobe that the survey's edge cuts off is taken to be symmetric.
      if (before === null || after === null)
        return { shiftDeg: 0, widthDeg: 2 * (before ?? after ?? MOST_HALF_WIDTH_DEG) }
      return { shiftDeg: (after - before) / 2, widthDeg: before + after }
    })
    const centre = offPeak(across.shiftDeg, along.shiftDeg)
    return {
      azimuthDeg: (centre.azimuthDeg + 360) % 360,
      elevationDeg: centre.elevationDeg,
      azimuthWidthDeg: across.widthDeg,
      elevationWidthDeg: along.widthDeg,
      peakGainDb: Math.max(-100, powerToDb(peak)),
    }
  })
}
