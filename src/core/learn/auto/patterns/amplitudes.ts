import { dbToPower } from '../../../common/math'
import { signalMw } from '../../../radio/noise'
import { unreportedBeams } from '../../../survey/partial-reports'
import type { Survey } from '../../../survey/types'

export type BeamReports = Pick<Survey, 'powerDbm' | 'beamCount'>

/** One link's beams as a unit vector of amplitudes, which is the same for a clear link at any range. */
export class AmplitudeReader {
  /** After `read`. Beams that were not reported share what such beams usually hold. */
  readonly values: Float64Array
  totalMw = NaN
  reported = 0
  /** The amplitude of the weakest reported beam, which the others are under. */
  limit = NaN
  private row = 0

  constructor(
    private readonly reports: BeamReports,
    private readonly noiseMw: number,
  ) {
    this.values = new Float64Array(reports.beamCount)
  }

  /** False for a link that heard nothing. */
  read(link: number): boolean {
    const { values } = this
    const { powerDbm, beamCount } = this.reports
    this.row = link * beamCount
    let weakestMw = Infinity
    this.totalMw = this.reported = 0
    for (let beam = 0; beam < beamCount; beam++) {
      values[beam] = signalMw(dbToPower(powerDbm[this.row + beam]), this.noiseMw)
      if (Number.isNaN(values[beam])) continue
      this.totalMw += values[beam]
      this.reported++
      weakestMw = Math.min(weakestMw, values[beam])
    }
    if (this.reported === 0) return false
    const missing = beamCount - this.reported
    const restMw = missing > 0 ? unreportedBeams(this.reported, beamCount, weakestMw, Infinity).totalMw : 0
    this.totalMw += restMw
    for (let beam = 0; beam < beamCount; beam++)
      values[beam] = Math.sqrt((this.has(beam) ? values[beam] : restMw / missing) / this.totalMw)
    this.limit = Math.sqrt(weakestMw / this.totalMw)
    return true
  }

  has(beam: number): boolean {
    return !Number.isNaN(this.reports.powerDbm[this.row + beam])
  }

  /**
   * The squared distance to a pattern's unit amplitudes, from 0 to 2. An unreported beam counts only as far as the
   * pattern puts it above the limit. `differences` gets each beam's part.
   */
  distanceTo(pattern: Float64Array, differences?: Float64Array): number {
    const { values, limit } = this
    const isWhole = this.reported === values.length
    let squares = 0
    for (let beam = 0; beam < values.length; beam++) {
      const difference = isWhole || this.has(beam) ? values[beam] - pattern[beam] : Math.min(0, limit - pattern[beam])
      if (differences) differences[beam] = difference
      squares += difference * difference
    }
    return squares
  }
}

/** Turns power gains into a unit vector of amplitudes, in place. */
export function toAmplitudes(gains: Float64Array): Float64Array {
  let total = 1e-300
  for (let beam = 0; beam < gains.length; beam++) total += gains[beam]
  for (let beam = 0; beam < gains.length; beam++) gains[beam] = Math.sqrt(gains[beam] / total)
  return gains
}
