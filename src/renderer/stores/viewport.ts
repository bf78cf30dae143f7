import { defineStore } from 'pinia'
import { shallowRef, watch } from 'vue'
import { z } from 'zod'
import type { Bounds, Frame } from '../../core/world/types'
import type { Camera, Spot } from '../map/viewport'
import { useProjectStore } from './project'
import { useSaved } from './saved'

/** Where the map looks, which is saved with the project and shared by maps side by side. */
export const useViewportStore = defineStore('viewport', () => {
  const project = useProjectStore()
  /** Null fits the whole survey. */
  const camera = useSaved<Camera | null>({
    key: () => `camera ${project.groundKey}`,
    schema: z.object({ x: z.number(), y: z.number(), metresPerPx: z.number().positive() }).nullable(),
    initial: () => null,
    outlastsUndo: true,
  })
  /** The ground that the map view shows, while it is open. */
  const visibleBounds = shallowRef<Bounds | null>(null)
  /** What is under the pointer. */
  const cursor = shallowRef<{ spot: Spot; frame: Frame; reading: string } | null>(null)

  watch([() => project.groundKey, () => project.summary.opened], () => (cursor.value = null))

  return { camera, visibleBounds, cursor }
})
