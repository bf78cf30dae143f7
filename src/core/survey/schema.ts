import { z } from 'zod'
import { float32Array, float64Array, int32Array, int8Array } from '../common/schema'
import { frameSchema } from '../world/frame'
import { radioSetupSchema } from '../radio/schema'
import { networkSchema } from '../radio/sites'
import type { ImportAccount, Survey } from './types'

const countSchema = z.int().nonnegative()
const idsSchema = z.object({ names: z.array(z.string()), index: int32Array }).nullable()

export const surveySchema = z
  .object({
    count: countSchema,
    tx: float64Array,
    rx: float64Array,
    yawDeg: float32Array.nullable(),
    pitchDeg: float32Array.optional(),
    rollDeg: float32Array.optional(),
    txIds: idsSchema,
    rxIds: idsSchema,
    frame: frameSchema,
    radio: radioSetupSchema,
    beamCount: z.int().positive(),
    powerDbm: float32Array,
    fromGain: z.boolean().optional(),
    timeMs: float64Array.nullable(),
    losTruth: int8Array.nullable(),
    network: networkSchema.optional(),
  })
  .refine(
    ({ count, tx, rx, powerDbm, beamCount, yawDeg, pitchDeg, rollDeg, txIds, rxIds, timeMs, losTruth }) =>
      tx.length === 3 * count &&
      rx.length === 3 * count &&
      powerDbm.length === beamCount * count &&
      [yawDeg, pitchDeg, rollDeg, txIds?.index, rxIds?.index, timeMs, losTruth].every(
        (array) => !array || array.length === count,
      ),
    'its arrays do not match its count of links',
  ) satisfies z.ZodType<Survey>

export const importAccountSchema = z.object({
  files: z.array(z.string()),
  rowsRead: countSchema,
  rowsKept: countSchema,
  links: countSchema,
  dropped: z.array(
    z.object({
      reason: z.string(),
      count: countSchema,
      examples: z.array(z.object({ file: z.string(), row: countSchema })),
    }),
  ),
  warnings: z.array(z.string()),
  ground: z.enum(['terrain', 'flat']).optional(),
}) satisfies z.ZodType<ImportAccount>
