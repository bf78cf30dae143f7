import { computed, type ComputedRef, type Ref } from 'vue'
import { z } from 'zod'
import type { KnownGround } from '../../../core/world/types'
import { useLayersStore } from '../../stores'
import { useSaved } from '../../stores/saved'

interface ScenarioGround {
  /** What the project has to simulate on, in words. Empty for nothing. */
  offered: ComputedRef<string>
  used: Ref<boolean>
  ids: ComputedRef<{ buildingsId: string | null; terrainId: string | null }>
  /** Null while it is read, or if it isn't used. */
  ground: ComputedRef<KnownGround | null>
}

/** The project's buildings and terrain, which take the place of a scenario's own city and its flat ground. */
export function useScenarioGround(scenarioId: string): ScenarioGround {
  const layers = useLayersStore()
  const used = useSaved({ key: () => `on ground ${scenarioId}`, schema: z.boolean(), initial: () => true })
  const offered = computed(() =>
    [layers.knownBuildings && 'buildings', layers.terrainItem && 'terrain'].filter(Boolean).join(' and '),
  )
  const ids = computed(() => (used.value ? layers.groundIds : { buildingsId: null, terrainId: null }))
  const ground = computed(() => {
    const { knownBuildings, terrainItem } = layers
    const item = knownBuildings ?? terrainItem
    const [buildings, terrain] = [knownBuildings && layers.buildings.data, terrainItem && layers.terrain.data]
    if (!used.value || !item || buildings === null || terrain === null) return null
    return { frame: item.frame, bounds: item.bounds, buildings: buildings ?? null, terrain: terrain ?? null }
  })
  return { offered, used, ids, ground }
}
