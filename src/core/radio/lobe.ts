import { clamp, dbToPower, RAD_PER_DEG } from '../common/math'
import { faceAxes, type FaceAxes, type PlatformDirection } from './orientation'
import type { CodebookBeam } from './types'

const FLOOR_DB = 30

/** The parabolic pattern of TR 38.901 Table 7.3-1 about a beam's own axis, levelling off 30 dB under its peak. */
export class Lobe {
  private readonly face: FaceAxes
  private readonly floorGain: number
  /** The cosine of the angle off the axis beyond which the gain is surely the floor, and needs no trigonometry. */
  private readonly floorCosine: number

  constructor(private readonly beam: CodebookBeam) {
    this.face = faceAxes(beam.azimuthDeg, -beam.elevationDeg)
    this.floorGain = dbToPower(beam.peakGainDb - FLOOR_DB)
    const reachDeg = Math.sqrt(FLOOR_DB / 12) * Math.max(beam.azimuthWidthDeg, beam.elevationWidthDeg)
    this.floorCosine = reachDeg < 180 ? Math.cos(reachDeg * RAD_PER_DEG) : -2
  }

  /** Linear power gain. */
  gain(direction: PlatformDirection): number {
    const front = direction.front(this.face)
    if (front < this.floorCosine) return this.floorGain
    const across = Math.atan2(direction.right(this.face), front) / (this.beam.azimuthWidthDeg * RAD_PER_DEG)
    const along = Math.asin(clamp(direction.up(this.face), -1, 1)) / (this.beam.elevationWidthDeg * RAD_PER_DEG)
    return dbToPower(this.beam.peakGainDb - Math.min(12 * (across * across + along * along), FLOOR_DB))
  }
}
