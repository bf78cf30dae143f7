<script setup lang="ts">
import PointerInteraction from 'ol/interaction/Pointer'
import { computed, onUnmounted, shallowRef } from 'vue'
import { spreadOut } from '../../core/present/overlay/spread'
import { dragging } from '../stores/saved'
import { useMapContext } from './map-context'
import MapMarker from './MapMarker.vue'
import { keyOf, sizePxOf, type Marker } from './markers'

const { markers } = defineProps<{ markers: Marker[] }>()

const { map, metresPerPx } = useMapContext()
/** The marker under a press, and the way from the pointer to its middle. */
const held = shallowRef<{ key: string; byM: number[]; hasMoved: boolean } | null>(null)

/** Markers that would hide each other stand aside. The one being dragged stays under the pointer. */
const asidePx = computed(() =>
  spreadOut(
    markers.map((marker) => ({
      x: marker.at.x / metresPerPx.value,
      y: marker.at.y / metresPerPx.value,
      radius: sizePxOf(marker) / 2,
      azimuthDeg: marker.azimuthDeg ?? null,
      isPinned: marker.kind === 'corner' || Boolean(held.value?.hasMoved && held.value.key === keyOf(marker)),
    })),
  ),
)

const drag = new PointerInteraction({
  handleDownEvent({ originalEvent, coordinate: [x, y] }) {
    const key = (originalEvent.target as Element).closest<HTMLElement>('.marker')?.dataset.key
    const index = markers.findIndex((marker) => keyOf(marker) === key)
    if (!key || !markers[index]?.move || (originalEvent as PointerEvent).button !== 0) return false
    const [{ at }, aside] = [markers[index], asidePx.value[index]]
    const byM = [at.x + aside.x * metresPerPx.value - x, at.y + aside.y * metresPerPx.value - y]
    held.value = { key, byM, hasMoved: false }
    return true
  },
  handleDragEvent({ coordinate: [x, y] }) {
    const marker = markers.find((each) => keyOf(each) === held.value?.key)
    if (!marker || !held.value) return
    if (!held.value.hasMoved) held.value = { ...held.value, hasMoved: true }
    dragging.value = true
    marker.move?.({ x: x + held.value.byM[0], y: y + held.value.byM[1], z: marker.at.z })
  },
  handleUpEvent: release,
})

function release(): boolean {
  held.value = null
  return (dragging.value = false)
}

map.addInteraction(drag)
onUnmounted(release)
</script>

<template>
  <MapMarker v-for="(marker, index) in markers" :key="keyOf(marker)" :marker :aside="asidePx[index]" :order="index" />
</template>
