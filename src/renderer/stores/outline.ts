import { defineStore } from 'pinia'
import { computed, ref, shallowRef, toRaw, watch } from 'vue'
import type { Polygon } from '../../core/plan/types'
import type { Spot } from '../map/viewport'
import { useLayersStore } from './layers'
import { useMapStore } from './map'
import { usePickStore } from './pick'
import { usePlanStore } from './plan'
import { useProjectStore } from './project'
import { useShellStore } from './shell'

const LEAST_CORNERS = 3

/** The polygon that is being edited on the map, and the corner of its outline that the keys and buttons act on. */
export const useOutlineStore = defineStore('outline', () => {
  const [project, shell, layers, pick] = [useProjectStore(), useShellStore(), useLayersStore(), usePickStore()]
  const [plan, map] = [usePlanStore(), useMapStore()]
  const lists = (): Polygon[][] => [plan.place.noFly, plan.place.ueAreas, map.request?.areas ?? []]

  /** By its place, since undo replaces the polygon itself. */
  const edited = shallowRef<{ list: number; index: number; name: string } | null>(null)
  const polygon = computed(() => (edited.value && lists()[edited.value.list][edited.value.index]) ?? null)
  const count = computed(() => (polygon.value?.rings[0].length ?? 0) / 2)
  const chosen = ref(0)
  const corner = computed({
    get: () => Math.min(chosen.value, count.value - 1),
    set: (index) => (chosen.value = (index + count.value) % count.value),
  })
  const canRemove = computed(() => count.value > LEAST_CORNERS)

  function spotAt(index: number): Spot {
    const ring = polygon.value?.rings[0] ?? []
    return { x: ring[2 * (index % count.value)], y: ring[2 * (index % count.value) + 1] }
  }

  function edit(own: Polygon, name: string): void {
    const places = lists().map((list) => list.findIndex((each) => toRaw(each) === toRaw(own)))
    const list = places.findIndex((index) => index >= 0)
    pick.finish()
    pick.discard()
    shell.view = 'map'
    layers.visible.zones = true
    edited.value = list < 0 ? null : { list, index: places[list], name }
    chosen.value = 0
  }

  const stop = (): void => void (edited.value = null)
  const moveCorner = ({ x, y }: Spot): void => void polygon.value?.rings[0].splice(2 * corner.value, 2, x, y)

  /** Half way to the next. */
  function addCorner(): void {
    const [from, to] = [spotAt(corner.value), spotAt(corner.value + 1)]
    chosen.value = corner.value + 1
    polygon.value?.rings[0].splice(2 * chosen.value, 0, (from.x + to.x) / 2, (from.y + to.y) / 2)
  }

  function removeCorner(): void {
    if (!canRemove.value) return
    const index = corner.value
    polygon.value?.rings[0].splice(2 * index, 2)
    corner.value = index - 1
  }

  watch([() => shell.step, () => shell.view, () => project.groundKey, () => project.summary.opened], stop, {
    flush: 'sync',
  })
  watch([() => pick.active, () => layers.visible.zones], ([asking, shown]) => (asking || !shown) && stop())
  // Once one is removed, its place is another's.
  watch(
    () => lists().map(({ length }) => length),
    (now, before) => edited.value && now[edited.value.list] < before[edited.value.list] && stop(),
  )

  return { edited, polygon, count, corner, canRemove, spotAt, edit, stop, moveCorner, addCorner, removeCorner }
})
