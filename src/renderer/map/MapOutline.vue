<script setup lang="ts">
import { Minus, Plus } from '@lucide/vue'
import Feature from 'ol/Feature'
import MultiPoint from 'ol/geom/MultiPoint'
import type Polygon from 'ol/geom/Polygon'
import Modify from 'ol/interaction/Modify'
import VectorLayer from 'ol/layer/Vector'
import { unByKey } from 'ol/Observable'
import VectorSource from 'ol/source/Vector'
import { nextTick, onUnmounted, watch } from 'vue'
import { useOutlineStore } from '../stores/outline'
import { dragging } from '../stores/saved'
import { UiButton, UiNotice } from '../ui'
import { useMapContext } from './map-context'
import { CORNER_LOOK, RULER_LOOK } from './ruler'
import { geometryOf, stylesOf } from './shapes'

// Edits a polygon with the pointer. The keys act on the marker of the chosen corner.

const outline = useOutlineStore()
const { map, metresPerPx } = useMapContext()
const REACH_PX = 9

const feature = new Feature<Polygon>()
const ringsNow = (): number[][][] => feature.getGeometry()?.getCoordinates() ?? []
const [corners] = stylesOf(CORNER_LOOK)
corners.setGeometry(() => new MultiPoint(ringsNow().flat()))
const source = new VectorSource({ features: [feature] })
const layer = new VectorLayer({ source, style: [...stylesOf(RULER_LOOK), corners], updateWhileInteracting: true })

const modify = new Modify({
  source,
  pixelTolerance: REACH_PX,
  condition: ({ originalEvent }) =>
    (originalEvent as PointerEvent).button === 0 && !(originalEvent.target as Element).closest('.marker'),
  style: stylesOf({ ...CORNER_LOOK, radiusPx: 6 }),
})

function chooseCornerAt([x, y]: number[]): void {
  const gapsM = ringsNow()[0].map((corner) => Math.hypot(corner[0] - x, corner[1] - y))
  const nearest = gapsM.reduce((best, gapM, index) => (gapM < gapsM[best] ? index : best), 0)
  if (gapsM[nearest] <= REACH_PX * metresPerPx.value) outline.corner = nearest
  void focusCorner()
}

async function focusCorner(): Promise<void> {
  await nextTick()
  map.getViewport()?.querySelector<HTMLElement>('.marker.corner')?.focus()
}

function keep(): void {
  if (outline.polygon) outline.polygon.rings = ringsNow().map((ring) => ring.slice(0, -1).flat())
}

/** While OpenLayers changes the geometry, the store follows it and not the other way about. */
let isModifying = false
modify.on('modifystart', () => (isModifying = dragging.value = true))
modify.on('modifyend', ({ mapBrowserEvent }) => {
  keep()
  isModifying = dragging.value = false
  if (mapBrowserEvent) chooseCornerAt(mapBrowserEvent.coordinate)
})
const keys = [
  map.on('click', ({ coordinate, originalEvent }) => void (originalEvent.altKey || chooseCornerAt(coordinate))),
  feature.on('change', () => void (isModifying && keep())),
]
watch(
  () => JSON.stringify(outline.polygon),
  () => !isModifying && outline.polygon && feature.setGeometry(geometryOf(outline.polygon)),
  { immediate: true },
)
watch(() => outline.edited, focusCorner, { immediate: true })

map.addLayer(layer)
map.addInteraction(modify)
onUnmounted(() => {
  unByKey(keys)
  map.removeInteraction(modify)
  map.removeLayer(layer)
  dragging.value = false
})
</script>

<template>
  <UiNotice class="floating" role="status">
    <strong>{{ outline.edited?.name }}.</strong> Drag a corner to move it, or an edge to add one.
    <template #actions>
      <UiButton
        small
        :icon="Plus"
        label="Add a corner after the chosen one"
        title="Add a corner after the chosen one (Insert or +)"
        @click="outline.addCorner()"
      />
      <UiButton
        small
        :icon="Minus"
        label="Remove the chosen corner"
        title="Remove the chosen corner (Delete)"
        :disabled="!outline.canRemove"
        @click="outline.removeCorner()"
      />
      <UiButton small variant="primary" @click="outline.stop()">Done</UiButton>
    </template>
  </UiNotice>
</template>
