<script setup lang="ts">
import { Map as MapIcon, RulerDimensionLine } from '@lucide/vue'
import { computed, shallowRef, watch } from 'vue'
import { openDialog } from '../basemap/state'
import { runCommand } from '../shell/commands'
import { useLayersStore, useMapStore, usePickStore, useProjectStore, useShellStore } from '../stores'
import { useShapesStore } from '../stores/shapes'
import { useSitesStore } from '../stores/sites'
import { useTrainingStore } from '../stores/training'
import { useViewportStore } from '../stores/viewport'
import { UiButton, UiNotice, UiState } from '../ui'
import { mapLayers } from './layers'
import MapLegend from './MapLegend.vue'
import MapPane from './MapPane.vue'
import MapStatus from './MapStatus.vue'
import MapTools from './MapTools.vue'
import { cornerMarkers, useMarkers } from './markers'
import type { Spot } from './viewport'

const [project, map, layers, pick] = [useProjectStore(), useMapStore(), useLayersStore(), usePickStore()]
const [shell, viewport, training] = [useShellStore(), useViewportStore(), useTrainingStore()]
const [sites, shapes] = [useSitesStore(), useShapesStore()]
const placed = useMarkers()
const markers = computed(() => [...placed.value, ...cornerMarkers()])

const measured = shallowRef<Spot[] | null>(null)
const isMeasuring = computed(() => pick.active?.shape === 'line')
watch([() => project.groundKey, () => project.summary.opened], () => (measured.value = null))

async function measure(): Promise<void> {
  measured.value = null
  if (isMeasuring.value) pick.discard()
  else measured.value = await pick.line('Click along the way to measure')
}
</script>

<template>
  <UiState
    v-if="!project.ground"
    :icon="MapIcon"
    title="No measurements yet"
    text="Import a survey, or drop its files, terrain or buildings anywhere in this window. With no data at hand, simulate a city in the Data step."
  >
    <UiButton variant="primary" @click="runCommand({ name: 'import' })">Import measurements…</UiButton>
    <UiButton @click="openDialog = 'ground'">Start from a place…</UiButton>
    <UiButton @click="runCommand({ name: 'sample' })">Open the sample</UiButton>
  </UiState>
  <template v-else>
    <MapPane
      v-model:camera="viewport.camera"
      label="Map"
      :ground="project.ground"
      :layers="mapLayers"
      :raster="layers.raster"
      :markers
      :picking="pick.active !== null"
    >
      <template #tools>
        <UiButton
          variant="ghost"
          :icon="RulerDimensionLine"
          label="Measure a distance"
          :pressed="isMeasuring"
          @click="measure"
        />
      </template>
      <MapStatus :model="project.model" :live="map">
        <MapTools v-model:measured="measured">
          <UiNotice v-if="project.survey && !project.model && shell.step !== 'model'" class="floating">
            {{
              training.task.running
                ? 'Training: the radio map comes next.'
                : sites.unplaced.length > 0
                  ? 'Training locates the cells first, then turns these measurements into a radio map.'
                  : 'Train a model to turn these measurements into a radio map.'
            }}
            <template v-if="!training.task.running" #actions>
              <UiButton small variant="primary" @click="runCommand({ name: 'train' })">Train now</UiButton>
            </template>
          </UiNotice>
          <UiNotice v-else-if="layers.hasGround && !project.model && shell.step !== 'model'" class="floating">
            With a frequency, this ground gives a first radio map.
            <template #actions>
              <UiButton small variant="primary" @click="shell.step = 'model'">Draft a map</UiButton>
            </template>
          </UiNotice>
        </MapTools>
      </MapStatus>
    </MapPane>
    <MapLegend :markers :shapes="shapes.all" with-points />
  </template>
</template>
