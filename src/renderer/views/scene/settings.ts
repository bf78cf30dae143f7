import type { Ref } from 'vue'
import { z } from 'zod'
import { useSaved } from '../../stores/saved'

const sceneSettingsSchema = z.object({
  slice: z.enum(['off', 'z', 'y', 'x']).default('off'),
  /** From 0 to 1 across the model, so that it stays inside when another model is chosen. */
  sliceShare: z.number().min(0).max(1).default(0.3),
  colourBy: z.enum(['plain', 'height', 'uncertainty']).default('plain'),
  heightScale: z.number().min(1).max(10).default(1),
  showTruth: z.boolean().default(true),
})
export type SceneSettings = z.infer<typeof sceneSettingsSchema>

export const useSceneSettings = (): Ref<SceneSettings> =>
  useSaved({ key: () => 'scene', schema: sceneSettingsSchema, initial: () => sceneSettingsSchema.parse({}) })
