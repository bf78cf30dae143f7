<script setup lang="ts">
import { Columns2 } from '@lucide/vue'
import { computed, shallowRef, watch } from 'vue'
import { z } from 'zod'
import { api, type ModelSummary } from '../api'
import { useLayersStore, useMapStore, useProjectStore, useQuery, useShellStore } from '../stores'
import { sameFrame } from '../stores/layers'
import { lastRequestOf } from '../stores/map'
import { useLiveMap } from '../stores/radio-map'
import { useSaved } from '../stores/saved'
import { useShapesStore } from '../stores/shapes'
import { useViewportStore } from '../stores/viewport'
import { UiButton, UiState } from '../ui'
import CompareHeading from './CompareHeading.vue'
import { ACTIVE_MODEL, modelLayers, type Shown } from './layers'
import MapLegend from './MapLegend.vue'
import MapPane from './MapPane.vue'
import MapStatus from './MapStatus.vue'
import { useMarkers } from './markers'
import type { Camera } from './viewport'

const [project, map, layers] = [useProjectStore(), useMapStore(), useLayersStore()]
const [shell, viewport, shapes] = [useShellStore(), useViewportStore(), useShapesStore()]

const otherId = useSaved({ key: () => 'compared', schema: z.string().nullable(), initial: () => null })
const other = computed(() => {
  const others = project.summary.models.filter(({ id }) => id !== project.modelId)
  return project.model && (others.find(({ id }) => id === otherId.value) ?? others.at(-1))
})

function overlaps({ frame, bounds: a }: ModelSummary, { frame: otherFrame, bounds: b }: ModelSummary): boolean {
  return sameFrame(frame, otherFrame) && a.minX < b.maxX && b.minX < a.maxX && a.minY < b.maxY && b.minY < a.maxY
}

/** Models of one place share the relay and the camera. Models of two places share only the colours. */
const together = computed(() => Boolean(project.model && other.value && overlaps(project.model, other.value)))
const live = useLiveMap(
  'Computing the second map',
  () => other.value,
  () => (together.value || !other.value ? map.request : lastRequestOf(other.value)),
)
const otherHeights = useQuery(
  'Reading the heights',
  () => other.value && { modelId: other.value.id },
  api.models.heights,
)

const otherObstacles = computed(() => ({
  heights: otherHeights.data,
  areGiven: Boolean(other.value?.heightsAreGiven),
}))

const ownCamera = shallowRef<Camera | null>(null)
const otherCamera = computed({
  get: () => (together.value ? viewport.camera : ownCamera.value),
  set: (camera) => (together.value ? (viewport.camera = camera) : (ownCamera.value = camera)),
})
watch(otherId, () => (ownCamera.value = null))

// Only one model has a placement score.
if (layers.surface === 'score') layers.surface = 'radio'

const allMarkers = useMarkers()
const markers = computed(() => allMarkers.value.filter(({ kind }) => kind === 'site'))
const otherRaster = computed(() => layers.rasterOf(live.result, otherHeights.data, together.value))
const otherModel: Shown = {
  raster: () => otherRaster.value,
  heights: () => otherHeights.data,
  bounds: () => other.value?.bounds,
  isOnOwnGround: () => together.value,
}
</script>

<template>
  <UiState
    v-if="!project.model || !other"
    :icon="Columns2"
    title="Comparing takes two models"
    text="Train a second one with another method, other settings or another survey. Both maps then follow one relay, on one colour scale."
  >
    <UiButton variant="primary" @click="shell.step = 'model'">Go to the Model step</UiButton>
  </UiState>
  <template v-else>
    <div class="pair">
      <CompareHeading label="Left model" :model="project.model" :map="map.result" @choose="project.modelId = $event" />
      <CompareHeading
        label="Right model"
        :model="other"
        :map="live.result"
        :taken="project.model.id"
        @choose="otherId = $event"
      />
      <MapPane
        v-model:camera="viewport.camera"
        label="Left map"
        :ground="project.model"
        :raster="layers.raster"
        :layers="() => modelLayers(ACTIVE_MODEL)"
        :markers
      >
        <MapStatus :model="project.model" :live="map" />
      </MapPane>
      <MapPane
        v-model:camera="otherCamera"
        label="Right map"
        :ground="together ? project.model : other"
        :raster="otherRaster"
        :layers="() => modelLayers(otherModel)"
        :markers="together ? markers : []"
      >
        <MapStatus :model="other" :live />
      </MapPane>
    </div>
    <MapLegend :markers :shapes="shapes.buildings" :other-obstacles />
  </template>
</template>

<style scoped>
.pair {
  display: grid;
  flex: 1;
  grid-template: auto minmax(0, 1fr) / repeat(2, minmax(0, 1fr));
  gap: 1px;
  min-height: 0;
  background: var(--border);
}
</style>
