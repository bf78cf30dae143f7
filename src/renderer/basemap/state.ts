import { computed, ref, watch } from 'vue'
import { api, appState, project } from '../api'
import type { LatLon } from '../../core/world/types'

/** The chosen base map. It belongs to the profile, so every project and every map has the same. */
export const baseMap = computed(() => {
  const { baseMaps, baseMapId } = appState.value.network
  return baseMaps.find(({ id }) => id === baseMapId) ?? null
})

/** Opening a project makes no request, even where that is allowed: maps show kept tiles until the user acts. */
export const isAwake = ref(false)
watch(
  () => project.value?.opened,
  () => (isAwake.value = false),
  { flush: 'sync' },
)

export async function allow(hosts: string[], place: LatLon): Promise<void> {
  await api.network.allow({ hosts, place })
  isAwake.value = true
}

/** `place` starts a new project, and `ground` adds to the open one. */
export const openDialog = ref<'place' | 'ground' | 'server' | 'settings' | null>(null)
