import { clamp } from '../common/math'
import { Lobe } from './lobe'
import { faceAxes, type PlatformDirection, type FaceAxes } from './orientation'
import type { Antenna, CodebookBeam, LearnedBeams, RadioSetup } from './types'

/** The paper's array: 8×8, facing down. */
export const DEFAULT_ANTENNA = {
  kind: 'array',
  columns: 8,
  rows: 8,
  mounting: { kind: 'down' },
  element: 'isotropic',
} as const satisfies Antenna

export interface BestBeam {
  beam: number
  /** Linear power gain. */
  gain: number
  /** The sum of every beam's gain in that direction: the divisor of eq. (17). */
  totalGain: number
}

/** An antenna's beams. */
export abstract class BeamPattern {
  protected readonly result: BestBeam = { beam: 0, gain: NaN, totalGain: NaN }

  constructor(readonly beamCount: number) {}

  /** The beam of eq. (14). The next call overwrites the object returned. */
  abstract best(direction: PlatformDirection): Readonly<BestBeam>

  /** Adds one path to the sum of eq. (3): its power times each beam's gain. */
  abstract addGains(direction: PlatformDirection, power: number, sums: Float64Array): void

  /** Writes the linear power gain of every beam, eq. (4). */
  gains(direction: PlatformDirection, out: Float64Array): void {
    for (let beam = 0; beam < this.beamCount; beam++) out[beam] = 0
    this.addGains(direction, 1, out)
  }
}

export const beamCountOf = (antenna: Antenna): number =>
  antenna.kind === 'array'
    ? antenna.columns * antenna.rows
    : antenna.kind === 'codebook'
      ? antenna.beams.length
      : antenna.beamCount

/** The beams that a radio has: as learned, or else as described. Null if its powers include no beam gain. */
export const patternOf = ({ antenna, learned }: RadioSetup): BeamPattern | null =>
  learned ? new LearnedPattern(learned) : antenna && createBeamPattern(antenna)

export function createBeamPattern(antenna: Antenna): BeamPattern {
  if (antenna.kind === 'array') return new ArrayPattern(antenna)
  return antenna.kind === 'codebook' ? new CodebookPattern(antenna.beams) : new FlatPattern(antenna.beamCount)
}

/** Beams of which nothing is known yet: each has the mean gain of any array's, 1. */
class FlatPattern extends BeamPattern {
  addGains(_: PlatformDirection, power: number, sums: Float64Array): void {
    for (let beam = 0; beam < this.beamCount; beam++) sums[beam] += power
  }

  best(): BestBeam {
    return Object.assign(this.result, { beam: 0, gain: 1, totalGain: this.beamCount })
  }
}

/** The DFT beams of a line of elements at half-wavelength spacing. Beam i points at cosine (2i − size + 1) / size. */
class LinePattern {
  readonly gains: Float64Array
  private readonly sines: Float64Array
  private readonly cosines: Float64Array

  constructor(readonly size: number) {
    const halfPhases = Float64Array.from({ length: size }, (_, i) => ((Math.PI / 2) * (2 * i - size + 1)) / size)
    this.gains = new Float64Array(size)
    this.sines = halfPhases.map(Math.sin)
    this.cosines = halfPhases.map(Math.cos)
  }

  /**
   * Fills `gains` and returns the strongest beam. With a = π·cosine/2, beam i's gain is sin²(size·(a − bᵢ)) over
   * size·sin²(a − bᵢ). Every beam has the same numerator and the gains sum to `size`, so it is enough to scale the
   * reciprocals of (tan a·cos bᵢ − sin bᵢ)² to that sum: one trigonometric call for the whole line.
   */
  steer(cosine: number): number {
    const { gains, sines, cosines, size } = this
    const tangent = Math.tan((Math.PI / 2) * cosine)
    let sum = 0
    for (let i = 0; i < size; i++) {
      const offAxis = tangent * cosines[i] - sines[i]
      gains[i] = 1 / (offAxis * offAxis + 1e-20)
      sum += gains[i]
    }
    const scale = size / sum
    for (let i = 0; i < size; i++) gains[i] *= scale
    // The beams share the cosines −1 … 1 equally, and the nearest is the strongest.
    return Math.min(size - 1, Math.max(0, Math.floor(((cosine + 1) * size) / 2)))
  }
}

class ArrayPattern extends BeamPattern {
  private readonly face: FaceAxes
  private readonly element: Lobe | null
  private readonly across: LinePattern
  private readonly along: LinePattern

  constructor({ columns, rows, mounting, element }: Extract<Antenna, { kind: 'array' }>) {
    super(columns * rows)
    const { azimuthDeg, downtiltDeg } = mounting.kind === 'down' ? { azimuthDeg: 0, downtiltDeg: 90 } : mounting
    const tr38901 = { azimuthWidthDeg: 65, elevationWidthDeg: 65, peakGainDb: 8 }
    this.face = faceAxes(azimuthDeg, downtiltDeg)
    this.element = element === 'tr38901' ? new Lobe({ azimuthDeg, elevationDeg: -downtiltDeg, ...tr38901 }) : null
    this.across = new LinePattern(columns)
    this.along = new LinePattern(rows)
  }

  addGains(direction: PlatformDirection, power: number, sums: Float64Array): void {
    const scale = (power * this.best(direction).totalGain) / this.beamCount
    const across = this.across.gains
    const along = this.along.gains
    for (let iy = 0, beam = 0; iy < along.length; iy++) {
      const rowScale = scale * along[iy]
      for (let ix = 0; ix < across.length; ix++) sums[beam++] += rowScale * across[ix]
    }
  }

  best(direction: PlatformDirection): BestBeam {
    const { across, along, result } = this
    const ix = across.steer(direction.right(this.face))
    const iy = along.steer(direction.up(this.face))
    const elementGain = this.element ? this.element.gain(direction) : 1
    result.beam = across.size * iy + ix
    result.gain = elementGain * across.gains[ix] * along.gains[iy]
    result.totalGain = elementGain * this.beamCount
    return result
  }
}

class CodebookPattern extends BeamPattern {
  private readonly lobes: Lobe[]

  constructor(beams: CodebookBeam[]) {
    super(beams.length)
    this.lobes = beams.map((beam) => new Lobe(beam))
  }

  addGains(direction: PlatformDirection, power: number, sums: Float64Array): void {
    for (let beam = 0; beam < this.beamCount; beam++) sums[beam] += power * this.lobes[beam].gain(direction)
  }

  best(direction: PlatformDirection): BestBeam {
    const { result } = this
    result.beam = result.gain = result.totalGain = 0
    for (let beam = 0; beam < this.beamCount; beam++) {
      const gain = this.lobes[beam].gain(direction)
      if (gain > result.gain) result.beam = beam
      result.gain = Math.max(result.gain, gain)
      result.totalGain += gain
    }
    return result
  }
}

/** Bilinear in amplitude between the nodes. Beyond the grid, its nearest edge carries on. */
export class LearnedPattern extends BeamPattern {
  private readonly shares: Float64Array

  constructor(private readonly learned: LearnedBeams) {
    super(learned.beamCount)
    this.shares = new Float64Array(learned.beamCount)
  }

  addGains(direction: PlatformDirection, power: number, sums: Float64Array): void {
    const scale = (power * this.beamCount) / this.interpolate(direction)
    for (let beam = 0; beam < this.beamCount; beam++) sums[beam] += scale * this.shares[beam]
  }

  best(direction: PlatformDirection): BestBeam {
    const { result, shares, beamCount } = this
    const total = this.interpolate(direction)
    result.beam = 0
    for (let beam = 1; beam < beamCount; beam++) if (shares[beam] > shares[result.beam]) result.beam = beam
    result.gain = (beamCount * shares[result.beam]) / total
    result.totalGain = beamCount
    return result
  }

  /** Fills `shares`, and returns their sum. */
  private interpolate({ azimuthDeg, elevationDeg }: PlatformDirection): number {
    const { shares, beamCount } = this
    const { amplitudes, grid } = this.learned
    const halfSpanDeg = ((grid.columns - 1) * grid.stepDeg) / 2
    const offCentreDeg = azimuthDeg - grid.firstAzimuthDeg - halfSpanDeg
    const turnedDeg = offCentreDeg - 360 * Math.round(offCentreDeg / 360)
    const across = clamp((turnedDeg + halfSpanDeg) / grid.stepDeg, 0, grid.columns - 1 - 1e-9)
    const up = clamp((elevationDeg - grid.firstElevationDeg) / grid.stepDeg, 0, grid.rows - 1 - 1e-9)
    const right = across % 1
    const above = up % 1
    const low = (Math.floor(up) * grid.columns + Math.floor(across)) * beamCount
    const high = low + grid.columns * beamCount
    let total = 0
    for (let beam = 0; beam < beamCount; beam++) {
      const lower = (1 - right) * amplitudes[low + beam] + right * amplitudes[low + beamCount + beam]
      const upper = (1 - right) * amplitudes[high + beam] + right * amplitudes[high + beamCount + beam]
      total += shares[beam] = (1e-3 + lower + above * (upper - lower)) ** 2
    }
    return total
  }
}
