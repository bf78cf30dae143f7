<script setup lang="ts">
import { useThrottle } from '@vueuse/core'
import { computed } from 'vue'
import { sliceTopM, type SlicePlane } from '../../../core/diagnostics/slice'
import { api } from '../../api'
import { useLayersStore, useProjectStore, useQuery } from '../../stores'
import { UiNotice, UiSelect, UiSlider, UiSwitch } from '../../ui'
import NoModel from '../common/NoModel.vue'
import QueryState from '../common/QueryState.vue'
import ModelScene from './ModelScene.vue'
import { useSceneSettings } from './settings'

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

const reference = computed(() => {
  const title = layers.knownBuildings ? 'Known buildings' : 'True buildings'
  return layers.buildings.data && { title, buildings: layers.buildings.data }
})

/** The slider's range, and the coordinate it counts from. */
const track = computed(() => {
  const axis = settings.value.slice
  if (!heights.data || axis === 'off') return null
  const { minX, minY, columns, rows, cellM } = heights.data.grid
  return {
    z: { axis, label: 'Height', fromM: 0, min: 1, max: sliceTopM(heights.data), step: 1 },
    y: { axis, label: 'From the south', fromM: minY, min: 0, max: (rows - 1) * cellM, step: cellM },
    x: { axis, label: 'From the west', fromM: minX, min: 0, max: (columns - 1) * cellM, step: cellM },
  }[axis]
})
const offsetM = computed({
  get() {
    const { min = 0, max = 1, step = 1 } = track.value ?? {}
    return min + step * Math.round((settings.value.sliceShare * (max - min)) / step)
  },
  set(value) {
    if (track.value) settings.value.sliceShare = (value - track.value.min) / (track.value.max - track.value.min || 1)
  },
})
const plane = computed<SlicePlane | null>(() => {
  if (!track.value) return null
  const { axis, fromM, step } = track.value
  // A vertical slice runs through the middle of its cells.
  return { axis, atM: fromM + offsetM.value + (axis === 'z' ? 0 : step / 2) }
})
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
      <UiSelect v-model="settings.slice" label="Slice of blockage probability" hide-label :options="SLICES" />
      <UiSelect v-model="settings.colourBy" label="Obstacle colours" hide-label :options="COLOURINGS" />
      <UiSelect v-model="settings.heightScale" label="Vertical scale" hide-label :options="HEIGHT_SCALES" />
      <UiSwitch v-if="reference" v-model="settings.showTruth" :label="reference.title" />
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
    <ModelScene :heights="heights.data" :reference :slice="slice.data" :settings />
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
  padding: 8px 12px;
  border-bottom: 1px solid var(--border);
  background: var(--surface);
}
.slider {
  flex: 1 1 280px;
}
</style>
