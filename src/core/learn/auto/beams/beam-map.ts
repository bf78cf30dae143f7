import { z } from 'zod'
import { float32Array, uint8Array } from '../../../common/schema'
import { RAD_PER_DEG } from '../../../common/math'
import type { Links } from '../../../world/types'

/** A measured link as the beam map holds it. Positions are measured from the map's origin. */
export const RECORD = {
  rx: 0,
  tx: 3,
  /** The sine and cosine of the yaw, then the pitch and the roll in radians. */
  attitude: 6,
  /**
   * From the UE to where its strongest path seemed to lead. For a bounce off a wall that is the UE's mirror image,
   * which stays put when the transmitter moves.
   */
  image: 10,
  /** The strongest beam's gain, less a lone direct path's. */
  excessDb: 13,
} as const
export const RECORD_WIDTH = 14

/** A byte holds a level under the strongest beam, finely near the top, where the choice of beam is made. */
export const encodeLevel = (underDb: number): number => Math.min(255, Math.round(32 * Math.sqrt(underDb)))
export const LEVEL_DB = Float64Array.from({ length: 256 }, (_, byte) => -((byte / 32) ** 2))

const positive = z.number().positive()

/** How much a neighbour counts. One at the query itself counts 1. */
const weighingSchema = z.object({
  reachM: positive,
  /** What a metre counts for along the link, and at the transmitter, where a metre across the link counts 1. */
  along: positive,
  atTx: positive,
  /** The share that is left to a neighbour measured under another pose, whose path must be aimed at anew. */
  reaimed: positive,
  /** The weight of the direct path's beams. */
  direct: positive,
})
export type Weighing = z.infer<typeof weighingSchema>

/** The step between the entries of `responseDb`. */
export const RESPONSE_STEP_DB = 2
export const RESPONSE_LENGTH = 16

/** The beams of links with one outcome, LOS or NLOS. */
const outcomeSchema = z.object({
  /** The mean of the records' `excessDb`. */
  excessDb: z.number(),
  /** A beam's mean level under the strongest, by how far a direct path would put it under its best. */
  responseDb: z.array(z.number()).length(RESPONSE_LENGTH),
  /** Null where neighbours choose beams no better than the direct path. */
  neighbours: z.object({ weighing: weighingSchema, records: float32Array, levels: uint8Array }).nullable(),
})
export type OutcomeBeams = z.infer<typeof outcomeSchema>

const layoutSchema = z.object({
  originX: z.number(),
  originY: z.number(),
  /** Whether the transmitter stood at a few places, so that neighbours under the same attitude can be asked for. */
  txIsFixed: z.boolean(),
})
export type RecordLayout = z.infer<typeof layoutSchema>

export const beamMapSchema = z.object({ layout: layoutSchema, los: outcomeSchema, nlos: outcomeSchema })
export type BeamMap = z.infer<typeof beamMapSchema>

/** Writes the fields of a record that come from a link's positions and attitude. */
export function writePose(layout: RecordLayout, links: Links, link: number, out: Float32Array, at: number): void {
  for (let axis = 0; axis < 3; axis++) {
    const origin = axis === 0 ? layout.originX : axis === 1 ? layout.originY : 0
    out[at + RECORD.rx + axis] = links.rx[3 * link + axis] - origin
    out[at + RECORD.tx + axis] = links.tx[3 * link + axis] - origin
  }
  const yawRad = (links.yawDeg?.[link] ?? 0) * RAD_PER_DEG
  out[at + RECORD.attitude] = Math.sin(yawRad)
  out[at + RECORD.attitude + 1] = Math.cos(yawRad)
  out[at + RECORD.attitude + 2] = (links.pitchDeg?.[link] ?? 0) * RAD_PER_DEG
  out[at + RECORD.attitude + 3] = (links.rollDeg?.[link] ?? 0) * RAD_PER_DEG
}

/** What beams measure on average, given their levels under a direct path. It overwrites them. */
export function respond(responseDb: number[], levelsDb: Float64Array): void {
  for (let beam = 0; beam < levelsDb.length; beam++) {
    const at = Math.min(RESPONSE_LENGTH - 1.001, Math.max(0, -levelsDb[beam] / RESPONSE_STEP_DB))
    const below = Math.floor(at)
    // The last term keeps the direct path's order among beams that the response can't tell apart.
    levelsDb[beam] =
      responseDb[below] + (at - below) * (responseDb[below + 1] - responseDb[below]) + 1e-3 * levelsDb[beam]
  }
}
