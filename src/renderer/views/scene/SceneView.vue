<script setup lang="ts">
import { useThrottle } from '@vueuse/core'
import { computed, ref, watch } from 'vue'
import { api } from '../../api'
import { useLayersStore, useProjectStore, useQuery } from '../../stores'
import { UiNotice, UiSelect, UiSlider, UiSwitch } from '../../ui'
import NoModel from '../common/NoModel.vue'
import QueryState from '../common/QueryState.vue'
import ModelScene from './ModelScene.vue'
import { useSceneSettings } from './settings'
import { sliceTrack } from './slice-track'

const SLICES = [
  { value: 'off', label: 'No slice' },
  { value: 'z', label: 'Horizontal slice' },
  { value: 'y', label: 'West–east slice' },
  { value: 'x', label: 'South–north slice' },
] as const
const COLOURINGS = [
  { value: 'plain', label: 'Plain obstacles' },
  { value: 'height', label: 'Colour by height' },
  { value: 'uncertainty', label: 'Colour by uncertainty' },
] as const
const HEIGHT_SCALES = [1, 2, 5, 10].map((value) => ({
  value,
  label: value === 1 ? 'True scale' : `Heights × ${value}`,
}))
const SLICE_EVERY_MS = 120

const project = useProjectStore()
const settings = useSceneSettings()
const layers = useLayersStore()
const { heights } = layers
const terrain = useQuery(
  'Reading the terrain',
  () => project.model && { modelId: project.model.id },
  api.models.terrain,
)

const track = computed(() =>
  heights.data && settings.value.slice !== 'off' ? sliceTrack(heights.data, settings.value.slice) : null,
)
const offsetM = ref(0)
watch(track, () => (offsetM.value = track.value?.first ?? 0), { immediate: true, flush: 'sync' })
const plane = computed(() => track.value?.planeAt(offsetM.value))
const askedPlane = useThrottle(plane, SLICE_EVERY_MS, true)
const slice = useQuery(
  'Slicing the blockage map',
  () => project.model && askedPlane.value && { modelId: project.model.id, ...askedPlane.value },
  api.models.slice,
)
</script>

<template>
  <NoModel v-if="!project.model" purpose="see the obstacles it learns in 3D" />
  <QueryState v-else-if="!heights.data" :query="heights" subject="the learned heights" />
  <div v-else class="view">
    <div class="row toolbar">
      <UiSelect v-model="settings.slice" label="Slice through the obstacles" hide-label :options="SLICES" />
      <UiSelect v-model="settings.colourBy" label="Obstacle colours" hide-label :options="COLOURINGS" />
      <UiSelect v-model="settings.heightScale" label="Vertical scale" hide-label :options="HEIGHT_SCALES" />
      <UiSwitch
        v-if="layers.buildings.data?.length && !project.heightsAreGiven"
        v-model="settings.sideBySide"
        :label="`Beside ${layers.knownBuildings ? 'known' : 'true'} buildings`"
      />
      <UiSlider
        v-if="track"
        v-model="offsetM"
        class="slider"
        unit="m"
        :label="track.label"
        :min="track.min"
        :max="track.max"
        :step="track.step"
        :digits="Number.isInteger(track.step) ? 0 : 1"
      />
    </div>
    <UiNotice v-if="slice.error" tone="danger">{{ slice.error }}</UiNotice>
    <ModelScene
      :heights="heights.data"
      :terrain="terrain.data"
      :slice="slice.data"
      :as-given="project.heightsAreGiven"
      :side-by-side="settings.sideBySide"
      :colour-by="settings.colourBy"
      :height-scale="settings.heightScale"
    />
  </div>
</template>

<style scoped>
.view {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-width: 0;
  min-height: 0;
}
.toolbar {
  flex: none;
  flex-wrap: wrap;
  gap: 8px 12px;
  padding: 8px 12px;
  border-bottom: 1px solid var(--border);
  background: var(--surface);
}
.slider {
  flex: 1 1 280px;
}
</style>
