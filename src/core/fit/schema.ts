import { z } from 'zod'
import { autoModelFields } from '../auto/model'
import { paperModelFields } from '../blockage/paper-model'
import { modelBaseSchema } from './base-schema'
import type { Model } from './model'

export { fitSettingsSchema } from './base-schema'

export const modelSchema: z.ZodType<Model> = z.discriminatedUnion('method', [
  modelBaseSchema.extend(autoModelFields),
  modelBaseSchema.extend(paperModelFields),
])
