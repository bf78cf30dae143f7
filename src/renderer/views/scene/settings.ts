import type { Ref } from 'vue'
import { z } from 'zod'
import { useSaved } from '../../stores/saved'

const sceneSettingsSchema = z.object({
  slice: z.enum(['off', 'z', 'y', 'x']).default('off'),
  colourBy: z.enum(['plain', 'height', 'uncertainty']).default('plain'),
  heightScale: z.number().min(1).max(10).default(1),
  sideBySide: z.boolean().catch(false),
})
type SceneSettings = z.infer<typeof sceneSettingsSchema>

export const useSceneSettings = (): Ref<SceneSettings> =>
  useSaved({ key: () => 'scene', schema: sceneSettingsSchema, initial: () => sceneSettingsSchema.parse({}) })
