<script setup lang="ts">
import Overlay from 'ol/Overlay'
import { computed, onUnmounted, watchEffect } from 'vue'
import { useMapStore } from '../stores'
import { useMapContext } from './map-context'
import MarkerFace from './MarkerFace.vue'
import { isSelected, keyOf, type Marker } from './markers'
import { ARROWS, type Spot } from './viewport'

const { marker, aside, order } = defineProps<{
  marker: Marker
  /** How many pixels east and north of its place it is shown. */
  aside: Spot
  /** The last is on top. */
  order: number
}>()

const STEP_PX = 4

const store = useMapStore()
const { map, metresPerPx } = useMapContext()
const hint = computed(() => (marker.move ? ': drag it, or use the arrow keys' : ''))
const leader = computed(() => ({
  width: `${Math.hypot(aside.x, aside.y)}px`,
  rotate: `${Math.atan2(-aside.y, aside.x)}rad`,
}))

const holder = document.createElement('div')
const overlay = new Overlay({ element: holder, stopEvent: false, insertFirst: false })
map.addOverlay(overlay)
watchEffect(() => overlay.setPosition([marker.at.x, marker.at.y]))
onUnmounted(() => map.removeOverlay(overlay))

function select(): void {
  if (marker.kind !== 'corner') store.selection = { kind: marker.kind, index: marker.index }
}

function onKey(event: KeyboardEvent): void {
  const { x, y, z } = marker.at
  const steps = event.shiftKey ? 10 : 1
  const stepM = steps * STEP_PX * metresPerPx.value
  const [arrow, climb] = [ARROWS[event.key], { PageUp: 1, PageDown: -1 }[event.key]]
  if (marker.keys?.[event.key]) marker.keys[event.key]?.()
  else if (arrow) marker.move?.({ x: x + stepM * arrow.x, y: y + stepM * arrow.y, z })
  else if (climb) marker.move?.({ x, y, z: Math.max(0, z + climb * steps) })
  else if (event.key === 'Delete' || event.key === 'Backspace') marker.remove?.()
  else return
  event.preventDefault()
}
</script>

<template>
  <Teleport :to="holder">
    <span v-if="aside.x || aside.y" class="leader" :style="leader" />
    <button
      type="button"
      :class="['marker', marker.kind, { selected: isSelected(marker, store.selection), movable: marker.move }]"
      :style="{ translate: `calc(${aside.x}px - 50%) calc(${-aside.y}px - 50%)`, zIndex: order + 1 }"
      :data-key="keyOf(marker)"
      :aria-label="`${marker.name} marker`"
      :title="marker.name + hint"
      @pointerdown="select"
      @focus="select"
      @click="(select(), marker.choose?.())"
      @keydown="onKey"
    >
      <MarkerFace :marker />
    </button>
  </Teleport>
</template>

<style scoped>
.marker {
  position: absolute;
  padding: 0;
  border: 0;
  border-radius: 50%;
  background: none;
  cursor: pointer;
}
.base,
.candidate {
  border-radius: 25%;
}
.movable {
  cursor: grab;
}
.movable:active {
  cursor: grabbing;
}
.selected {
  box-shadow:
    0 0 0 4px rgb(255 255 255 / 45%),
    0 1px 7px 2px rgb(0 0 0 / 55%);
}
.marker:focus-visible {
  outline-offset: 4px;
}
/* From the true place, which has a dot, to the marker. */
.leader {
  position: absolute;
  top: -0.75px;
  height: 1.5px;
  background: #fff;
  filter: drop-shadow(0 0 0.75px #000);
  transform-origin: left;
  pointer-events: none;
}
.leader::before {
  position: absolute;
  top: -2.25px;
  left: -3px;
  width: 6px;
  height: 6px;
  border: 1px solid #fff;
  border-radius: 50%;
  background: #10151c;
  content: '';
}
</style>
