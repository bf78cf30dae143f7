import { z } from 'zod'
import { autoModelFields } from '../learn/auto/model'
import { draftModelSchema } from '../learn/draft/model'
import { paperModelFields } from '../learn/paper/model'
import { modelBaseSchema } from '../learn/schema'
import { fittedNetworkSchema } from '../learn/sites/network'
import type { Model } from './model'

export { fitSettingsSchema } from '../learn/schema'

const sharedSchema = modelBaseSchema.extend({ network: fittedNetworkSchema.optional() })

export const modelSchema: z.ZodType<Model> = z.discriminatedUnion('method', [
  sharedSchema.extend(autoModelFields),
  sharedSchema.extend(paperModelFields),
  draftModelSchema,
])
