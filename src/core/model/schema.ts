import { z } from 'zod'
import { autoModelFields } from '../learn/auto/model'
import { paperModelFields } from '../learn/paper/model'
import { modelBaseSchema } from '../learn/schema'
import type { Model } from './model'

export { fitSettingsSchema } from '../learn/schema'

export const modelSchema: z.ZodType<Model> = z.discriminatedUnion('method', [
  modelBaseSchema.extend(autoModelFields),
  modelBaseSchema.extend(paperModelFields),
])
