import { sharedArray } from '../../../common/arrays'
import { RAD_PER_DEG } from '../../../common/math'
import { PlatformDirection, towardNode } from '../../../radio/orientation'
import type { DirectionGrid, LearnedBeams } from '../../../radio/types'
import type { PatternSmoother } from './smoother'

const LEAST_NODES = 2000
const MOST_NODES = 12_000
const MOST_AMPLITUDES = 4_000_000
const FINEST_STEP_DEG = 0.25
/** The grid reaches this far beyond the measured directions. */
const MARGIN_DEG = 3
/** A node counts as measured with a clear link this near. */
const MEASURED_WITHIN_DEG = 3

/** The finest grid within the limits that covers some unit directions. Its seam is in their widest gap of azimuth. */
function gridAround(directions: Float32Array, beamCount: number): DirectionGrid {
  const direction = new PlatformDirection()
  const sorted = (angle: 'azimuthDeg' | 'elevationDeg'): Float64Array =>
    new Float64Array(directions.length / 3)
      .map((_, i) => direction.set(directions[3 * i], directions[3 * i + 1], directions[3 * i + 2])[angle])
      .sort()
  const azimuthsDeg = sorted('azimuthDeg')
  const elevationsDeg = sorted('elevationDeg')
  const gapsDeg = azimuthsDeg.map((deg, i) => deg - (azimuthsDeg[i - 1] ?? azimuthsDeg[azimuthsDeg.length - 1] - 360))
  const first = gapsDeg.reduce((widest, deg, i) => (deg > gapsDeg[widest] ? i : widest), 0)
  const widthDeg = Math.min(360, 360 - gapsDeg[first] + 2 * MARGIN_DEG)
  const firstElevationDeg = Math.max(-90, elevationsDeg[0] - MARGIN_DEG)
  const heightDeg = Math.min(90, elevationsDeg[elevationsDeg.length - 1] + MARGIN_DEG) - firstElevationDeg
  const nodes = Math.min(MOST_NODES, MOST_AMPLITUDES / beamCount, LEAST_NODES + azimuthsDeg.length)
  const stepDeg = Math.max(FINEST_STEP_DEG, Math.sqrt((widthDeg * heightDeg) / nodes))
  const [columns, rows] = [widthDeg, heightDeg].map((spanDeg) => Math.ceil(spanDeg / stepDeg) + 1)
  return { firstAzimuthDeg: azimuthsDeg[first] - MARGIN_DEG, firstElevationDeg, stepDeg, columns, rows }
}

/** Reads a smoother at every node, so that a model needs neither its links nor a search. */
export function tabulate(smoother: PatternSmoother, directions: Float32Array): Omit<LearnedBeams, 'noiseFloorDbm'> {
  const beamCount = smoother.amplitudes.length
  const grid = gridAround(directions, beamCount)
  const measured = sharedArray(Uint8Array, grid.columns * grid.rows)
  const amplitudes = sharedArray(Uint16Array, measured.length * beamCount)
  const direction = new PlatformDirection()
  for (let node = 0; node < measured.length; node++) {
    const values = smoother.read(towardNode(grid, node, direction))
    for (let beam = 0; beam < beamCount; beam++) amplitudes[node * beamCount + beam] = Math.round(4095 * values[beam])
    measured[node] = +(smoother.nearestRad < Math.max(MEASURED_WITHIN_DEG, grid.stepDeg) * RAD_PER_DEG)
  }
  return { beamCount, grid, amplitudes, measured }
}
