import { z } from 'zod'
import { clamp, RAD_PER_DEG } from '../common/math'
import { faceAxes, type PlatformDirection } from './orientation'

const cutSchema = z.array(z.number().min(0)).length(360)

/** A vendor's antenna, as two cuts of loss under its peak, at each whole degree. */
export const antennaPatternSchema = z.object({
  /** The file's name, without its ending. */
  name: z.string(),
  /** What the file calls it. */
  model: z.string(),
  gainDbi: z.number(),
  frequencyGhz: z.number().positive().nullable(),
  /** Clockwise from the boresight, seen from above. */
  horizontalDb: cutSchema,
  /** Downward from the horizon ahead: 90 is the ground, and 180 the horizon behind. */
  verticalDb: cutSchema,
})
export type AntennaPattern = z.infer<typeof antennaPatternSchema>

/** Reads a table that goes once round a circle in even steps. */
export function aroundCircle(values: readonly number[], angleDeg: number): number {
  const at = ((((angleDeg % 360) + 360) % 360) * values.length) / 360
  const below = Math.floor(at) % values.length
  return values[below] + (at - Math.floor(at)) * (values[(below + 1) % values.length] - values[below])
}

/**
 * The gain [dBi] of a mounted antenna toward a direction in east, north and up. The cuts are summed, with the vertical
 * one passing from its front half to its back half as the direction turns away. No loss exceeds the file's deepest.
 */
export function mountPattern(
  { gainDbi, horizontalDb, verticalDb }: AntennaPattern,
  azimuthDeg: number,
  tiltDeg: number,
): (direction: PlatformDirection) => number {
  const face = faceAxes(azimuthDeg, tiltDeg)
  const deepestDb = Math.max(...horizontalDb, ...verticalDb)
  // Most vendors take the horizontal cut through the tilted lobe. Cuts that agree at the horizon were taken there.
  const isLevel = Math.abs(horizontalDb[0] - verticalDb[0]) < 0.1
  const frontDb = isLevel ? verticalDb[0] : Math.min(...verticalDb.slice(0, 91), ...verticalDb.slice(270))
  const backDb = isLevel ? verticalDb[180] : Math.min(...verticalDb.slice(90, 271))
  return (direction) => {
    const acrossDeg = Math.atan2(direction.right(face), direction.front(face)) / RAD_PER_DEG
    const downDeg = -Math.asin(clamp(direction.up(face), -1, 1)) / RAD_PER_DEG
    const behind = Math.abs(acrossDeg) / 180
    const lossDb =
      aroundCircle(horizontalDb, acrossDeg) +
      (1 - behind) * (aroundCircle(verticalDb, downDeg) - frontDb) +
      behind * (aroundCircle(verticalDb, 180 - downDeg) - backDb)
    return gainDbi - clamp(lossDb, 0, deepestDb)
  }
}
