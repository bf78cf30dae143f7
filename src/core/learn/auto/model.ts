import { z } from 'zod'
import type { ModelBase } from '../types'
import { coverageSchema } from './obstacles/coverage'
import { strongestSchema } from './beams/strongest'
import { calibrationSchema, channelSchema } from './channel'
import { correctionsSchema, shiftsSchema } from './correct/corrections'

export const autoModelFields = {
  method: z.literal('auto'),
  channel: channelSchema,
  calibration: calibrationSchema,
  siteCalibration: calibrationSchema.nullable(),
  strongest: strongestSchema.nullable(),
  coverage: coverageSchema,
  corrections: correctionsSchema,
  shifts: shiftsSchema,
}

export type AutoModel = ModelBase & z.infer<z.ZodObject<typeof autoModelFields>>
