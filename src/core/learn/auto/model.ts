import { z } from 'zod'
import type { ModelBase } from '../types'
import { coverageSchema } from './obstacles/coverage'
import { strongestSchema } from './beams/strongest'
import { calibrationSchema, channelSchema } from './channel'
import { correctionsSchema, shiftsSchema } from './correct/corrections'
import { paceSchema } from './correct/pace'

export const autoModelFields = {
  method: z.literal('auto'),
  channel: channelSchema,
  calibration: calibrationSchema,
  siteCalibration: calibrationSchema.nullable(),
  strongest: strongestSchema.nullable(),
  coverage: coverageSchema,
  corrections: correctionsSchema,
  shifts: shiftsSchema,
  pace: paceSchema.nullable().default(null),
  /** Whether readings at a receiver's floor were censored, so that the channel is the signal's under it. */
  isOfSignal: z.boolean().default(false),
}

export type AutoModel = ModelBase & z.infer<z.ZodObject<typeof autoModelFields>>
