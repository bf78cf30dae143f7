import { defineStore } from 'pinia'
import { shallowRef, watch } from 'vue'
import type { Bounds, Frame } from '../../core/world/types'
import type { Camera, Spot } from '../map/viewport'
import { useProjectStore } from './project'

/** Where the map looks, which outlasts a change of view and is shared by maps side by side. */
export const useViewportStore = defineStore('viewport', () => {
  const project = useProjectStore()
  /** Null fits the whole survey. */
  const camera = shallowRef<Camera | null>(null)
  /** The ground that the map view shows, while it is open. */
  const visibleBounds = shallowRef<Bounds | null>(null)
  /** What is under the pointer. */
  const cursor = shallowRef<{ spot: Spot; frame: Frame; reading: string } | null>(null)

  watch([() => project.groundKey, () => project.summary.opened], () => (camera.value = cursor.value = null))

  return { camera, visibleBounds, cursor }
})
