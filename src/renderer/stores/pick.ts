import { defineStore } from 'pinia'
import { computed, shallowRef, watch } from 'vue'
import type { Polygon } from '../../core/plan/types'
import type { Spot } from '../map/viewport'
import { useProjectStore } from './project'
import { useShellStore } from './shell'

const LEAST_CORNERS = { point: 1, line: 2, polygon: 3 }
type Shape = keyof typeof LEAST_CORNERS

/** Lets a panel ask the user for a point, a line or an outline on the map. */
export const usePickStore = defineStore('pick', () => {
  const shell = useShellStore()
  const project = useProjectStore()
  /** `turn` tells one question from the next. */
  const active = shallowRef<{ shape: Shape; hint: string; turn: number } | null>(null)
  const corners = shallowRef<Spot[]>([])
  const canFinish = computed(() => active.value !== null && corners.value.length >= LEAST_CORNERS[active.value.shape])
  let answer: ((spots: Spot[] | null) => void) | null = null
  let turns = 0

  function end(spots: Spot[] | null): void {
    answer?.(spots)
    answer = active.value = null
    corners.value = []
  }

  const discard = (): void => end(null)

  /** Stops asking, unless an outline has been begun: that is the user's work, and only they discard it. */
  function cancel(): void {
    if (active.value?.shape !== 'polygon' || corners.value.length === 0) discard()
  }

  function finish(): void {
    if (canFinish.value) end(corners.value)
  }

  /** An outline that was still open is closed, if it has the corners for that. */
  function ask(shape: Shape, hint: string): Promise<Spot[] | null> {
    finish()
    discard()
    shell.view = 'map'
    active.value = { shape, hint, turn: ++turns }
    return new Promise((resolve) => (answer = resolve))
  }

  const point = async (hint: string): Promise<Spot | null> => (await ask('point', hint))?.[0] ?? null
  const line = (hint: string): Promise<Spot[] | null> => ask('line', hint)

  async function polygon(hint: string): Promise<Polygon | null> {
    const spots = await ask('polygon', hint)
    return spots && { rings: [spots.flatMap(({ x, y }) => [x, y])] }
  }

  watch([() => shell.step, () => shell.view], cancel, { flush: 'sync' })
  watch([() => project.groundKey, () => project.summary.opened], discard, { flush: 'sync' })

  return {
    active,
    corners,
    canFinish,
    point,
    line,
    polygon,
    choose: (spot: Spot) => end([spot]),
    finish,
    cancel,
    discard,
  }
})
