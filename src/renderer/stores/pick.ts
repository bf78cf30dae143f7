import { defineStore } from 'pinia'
import { computed, ref, watch } from 'vue'
import type { Polygon } from '../../core/plan/types'
import type { Spot } from '../map/viewport'
import { useProjectStore } from './project'
import { useShellStore } from './shell'

/** Lets a panel ask the user for a point or an outline on the map. */
export const usePickStore = defineStore('pick', () => {
  const shell = useShellStore()
  const project = useProjectStore()
  const active = ref<{ shape: 'point' | 'polygon'; hint: string } | null>(null)
  const corners = ref<Spot[]>([])
  const canFinish = computed(() => corners.value.length >= 3)
  let answer: ((spots: Spot[] | null) => void) | null = null

  function end(spots: Spot[] | null): void {
    answer?.(spots)
    answer = active.value = null
    corners.value = []
  }

  const cancel = (): void => end(null)

  function ask(shape: 'point' | 'polygon', hint: string): Promise<Spot[] | null> {
    cancel()
    shell.view = 'map'
    active.value = { shape, hint }
    return new Promise((resolve) => (answer = resolve))
  }

  const point = async (hint: string): Promise<Spot | null> => (await ask('point', hint))?.[0] ?? null

  async function polygon(hint: string): Promise<Polygon | null> {
    const spots = await ask('polygon', hint)
    return spots && { rings: [spots.flatMap(({ x, y }) => [x, y])] }
  }

  function add(spot: Spot): void {
    if (active.value?.shape === 'point') end([spot])
    else corners.value.push(spot)
  }

  function finish(): void {
    if (canFinish.value) end(corners.value)
  }

  watch([() => shell.step, () => project.groundKey], cancel, { flush: 'sync' })
  watch(() => shell.view, cancel, { flush: 'sync' })

  return { active, corners, canFinish, point, polygon, add, finish, cancel }
})
