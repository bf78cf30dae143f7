import type { z } from 'zod'
import { paperModelFields } from '../blockage/paper-model'
import { modelBaseSchema } from './base-schema'
import type { Model } from './model'

export { fitSettingsSchema } from './base-schema'

export const modelSchema: z.ZodType<Model> = modelBaseSchema.extend(paperModelFields)
