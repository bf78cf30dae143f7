<script setup lang="ts">
import { onKeyStroke, useEventListener } from '@vueuse/core'
import { onUnmounted, watch } from 'vue'
import { RAD_PER_DEG } from '../../core/common/math'
import { sectorAzimuths } from '../../core/present/overlay/sites'
import { cellAt } from '../../core/world/grid'
import { useMapStore, usePickStore } from '../stores'
import { useOutlineStore } from '../stores/outline'
import { useViewportStore } from '../stores/viewport'
import { UiButton, UiNotice } from '../ui'
import { useMapContext } from './map-context'
import MapOutline from './MapOutline.vue'
import MapRuler from './MapRuler.vue'
import MapSketch from './MapSketch.vue'
import { spotOf } from './shapes'
import { hasServerSymbols, WEDGE_PX } from './survey-shapes'
import type { Spot } from './viewport'

// What a click or a key does on the Map view, and the notice that says so. The slot shows while no tool is in use.

const measured = defineModel<Spot[] | null>('measured', { required: true })

const [store, pick, outline, viewport] = [useMapStore(), usePickStore(), useOutlineStore(), useViewportStore()]
const { map, target, metresPerPx } = useMapContext()

function openProfile(spot: Spot): void {
  if (!store.request) return
  const cell = store.result ? cellAt(store.result.grid, spot.x, spot.y) : -1
  store.probedSite = cell < 0 ? 0 : (store.result?.layers.best_server[cell] ?? 1) - 1
  store.probe = { ...spot, z: store.request.heightM }
  store.selection = { kind: 'probe', index: 0 }
}

/** Among very many sites, one has a marker only once it is selected. */
function selectSymbolAt({ x, y }: Spot): boolean {
  if (!hasServerSymbols()) return false
  const azimuthsDeg = sectorAzimuths(store.servers)
  const gapsPx = store.servers.map((site, index) => {
    const [outPx, angle] = [azimuthsDeg[index] === null ? 0 : WEDGE_PX, (azimuthsDeg[index] ?? 0) * RAD_PER_DEG]
    const [eastPx, northPx] = [(site.x - x) / metresPerPx.value, (site.y - y) / metresPerPx.value]
    return Math.hypot(eastPx + outPx * Math.sin(angle), northPx + outPx * Math.cos(angle))
  })
  const index = gapsPx.indexOf(Math.min(...gapsPx))
  if (gapsPx[index] <= WEDGE_PX) store.selection = { kind: 'site', index }
  return gapsPx[index] <= WEDGE_PX
}

function choose(spot: Spot): void {
  if (pick.active?.shape === 'point') pick.choose(spot)
  else if (!pick.active && !outline.polygon && !selectSymbolAt(spot)) openProfile(spot)
}

// The second click of a double one is not a place: it finishes a line, or was a slip.
let clicks = 1
useEventListener(map.getViewport(), 'mousedown', ({ detail }: MouseEvent) => (clicks = detail))
map.on('click', ({ coordinate, originalEvent: { target } }) => {
  if (clicks < 2 && !(target as Element).closest('.marker')) choose(spotOf(coordinate))
})

/** The keyboard's pointer is the middle of the map. */
onKeyStroke(
  ['Enter', ' '],
  (event) => {
    const isSketching = pick.active && pick.active.shape !== 'point'
    if (event.target !== target.value || event.ctrlKey || event.metaKey || isSketching || event.defaultPrevented) return
    event.preventDefault()
    if (outline.polygon) outline.stop()
    else choose(spotOf(map.getView().getCenter() ?? [0, 0]))
  },
  { target },
)

onKeyStroke('Escape', ({ target }) => {
  if ((target as Element).closest('[role=dialog], [role=menu]')) return
  // Esc in a field takes back what was typed, which must not cost an outline.
  if ((target as Element).closest('input, select')) pick.cancel()
  else if (pick.active) pick.discard()
  else if (outline.polygon) outline.stop()
  else if (measured.value) measured.value = null
  else store.probe = null
})

// The keys go to the map as soon as it is asked for something, and come back to it from a corner that is gone.
watch([target, () => pick.active], () => pick.active && target.value?.focus(), { flush: 'post' })
watch(
  () => outline.polygon === null,
  (isDone) => isDone && document.activeElement === document.body && target.value?.focus(),
  { flush: 'post' },
)

map.on('moveend', () => {
  const [minX, minY, maxX, maxY] = map.getView().calculateExtent()
  viewport.visibleBounds = { minX, minY, maxX, maxY }
})
onUnmounted(() => (viewport.visibleBounds = null))
</script>

<template>
  <UiNotice v-if="pick.active?.shape === 'point'" class="floating" role="status">
    {{ pick.active.hint.replace(/\.?$/, '.') }}
    <template #actions><UiButton small @click="pick.discard()">Cancel</UiButton></template>
  </UiNotice>
  <MapSketch v-else-if="pick.active" :key="pick.active.turn" :shape="pick.active.shape" :hint="pick.active.hint" />
  <MapOutline v-else-if="outline.polygon" />
  <slot v-else-if="!measured" />
  <MapRuler v-if="measured" :points="measured" @clear="measured = null" />
</template>
