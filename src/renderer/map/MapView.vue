<script setup lang="ts">
import { Map as MapIcon, X } from '@lucide/vue'
import { onKeyStroke } from '@vueuse/core'
import { computed, defineAsyncComponent, onUnmounted, useTemplateRef, watchEffect } from 'vue'
import { cellAt } from '../../core/world/grid'
import { runCommand } from '../shell/commands'
import { useLayersStore, useMapStore, usePickStore, useProjectStore, useShellStore } from '../stores'
import { useSitesStore } from '../stores/sites'
import { useTrainingStore } from '../stores/training'
import { useViewportStore } from '../stores/viewport'
import { UiButton, UiNotice, UiState } from '../ui'
import MapLegend from './MapLegend.vue'
import MapPane from './MapPane.vue'
import MapStatus from './MapStatus.vue'
import { useMarkers } from './markers'
import {
  obstaclePainter,
  paintBase,
  paintBuildings,
  paintPlan,
  paintPoints,
  paintSites,
  paintSketch,
  paintTracks,
} from './painters'
import { boundsInView, type Spot } from './viewport'

const LinkProfile = defineAsyncComponent(() => import('../views/profile/LinkProfile.vue'))

/** A click this near an outline's first corner closes it. */
const CLOSING_PX = 8

const [project, map, layers, pick] = [useProjectStore(), useMapStore(), useLayersStore(), usePickStore()]
const [shell, viewport, training] = [useShellStore(), useViewportStore(), useTrainingStore()]
const sites = useSitesStore()
const markers = useMarkers()
const under = [paintBase]
const over = [
  [obstaclePainter(), paintBuildings, paintTracks, paintPoints],
  [paintSites, paintPlan, paintSketch],
]
const instruction = computed(() =>
  pick.active?.shape === 'polygon' ? ' Click each corner, then double-click to finish.' : '',
)

const pane = useTemplateRef('pane')
watchEffect(() => (viewport.visibleBounds = pane.value && boundsInView(pane.value.view)))
onUnmounted(() => (viewport.visibleBounds = null))

function openProfile(spot: Spot): void {
  if (!map.request) return
  const cell = map.result ? cellAt(map.result.grid, spot.x, spot.y) : -1
  map.probedSite = cell < 0 ? 0 : (map.result?.layers.best_server[cell] ?? 1) - 1
  map.probe = { ...spot, z: map.request.heightM }
  map.selection = { kind: 'probe', index: 0 }
}

function onChoose(spot: Spot, clicks: number, metresPerPx: number): void {
  const first = pick.corners.at(0)
  const closes = first && Math.hypot(spot.x - first.x, spot.y - first.y) < CLOSING_PX * metresPerPx
  if (clicks > 1 || closes) pick.finish()
  else if (pick.active) pick.add(spot)
  else openProfile(spot)
}

onKeyStroke('Escape', ({ target }) => {
  if (pick.active) pick.cancel()
  else if (!(target as Element).closest('input, select, [role=dialog], [role=menu]')) map.probe = null
})
</script>

<template>
  <UiState
    v-if="!project.ground"
    :icon="MapIcon"
    title="No measurements yet"
    text="Import a survey, or drop its files, terrain or buildings anywhere in this window. With no data at hand, simulate a city in the Data step."
  >
    <UiButton variant="primary" @click="runCommand({ name: 'import' })">Import measurements…</UiButton>
    <UiButton @click="runCommand({ name: 'sample' })">Open the sample</UiButton>
  </UiState>
  <template v-else>
    <MapPane
      ref="pane"
      v-model:camera="viewport.camera"
      label="Map"
      :ground="project.ground"
      :raster="layers.raster"
      :under
      :over
      :markers
      :picking="pick.active !== null"
      @choose="onChoose"
    >
      <MapStatus :model="project.model" :live="map">
        <UiNotice v-if="pick.active" class="floating" role="status">
          {{ pick.active.hint.replace(/\.?$/, '.') }}{{ instruction }}
          <template #actions>
            <UiButton v-if="instruction" small :disabled="!pick.canFinish" @click="pick.finish()">Finish</UiButton>
            <UiButton small @click="pick.cancel()">Cancel</UiButton>
          </template>
        </UiNotice>
        <UiNotice v-else-if="project.survey && !project.model && shell.step !== 'model'" class="floating">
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
      </MapStatus>
    </MapPane>
    <MapLegend with-points />
    <section v-if="map.link" class="dock" aria-label="Link profile">
      <LinkProfile />
      <UiButton
        class="close"
        small
        variant="ghost"
        :icon="X"
        label="Close the link profile"
        @click="map.probe = null"
      />
    </section>
  </template>
</template>

<style scoped>
.dock {
  position: relative;
  display: flex;
  flex: none;
  flex-direction: column;
  height: clamp(200px, 27vh, 280px);
  border-top: 1px solid var(--border);
  background: var(--surface);
}
.close {
  position: absolute;
  top: 6px;
  right: 6px;
}
</style>
