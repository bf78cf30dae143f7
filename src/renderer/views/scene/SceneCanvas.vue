<script setup lang="ts">
import { Box, Maximize, Minus, Plus } from '@lucide/vue'
import { useElementSize } from '@vueuse/core'
import { graphic } from 'echarts/core'
import { computed, onBeforeUnmount, onMounted, ref, shallowRef, useId, useTemplateRef, watch } from 'vue'
import type { Credit } from '../../../core/world/credit'
import MapCredits from '../../basemap/MapCredits.vue'
import { isDark, UiButton, UiState } from '../../ui'
import type { ECharts } from '../chart/echarts'
import type { ColourKey } from '../chart/colour-key'
import SaveImageButton from '../chart/SaveImageButton.vue'
import { cameraAfterKey, homeCamera, isSameCamera, zoomed, type Camera } from './camera'
import { borrowChart, returnChart } from './gl-chart'
import { markerShapes } from './marker-layer'
import { boxOf, inBox, SCENE_COMPONENTS, sceneOption, viewportsOf } from './scene-option'
import type { Scene } from './stage'

const { scene, keys = [] } = defineProps<{
  scene: Scene
  title: string
  summary: string
  keys?: ColourKey[]
  credits: Credit[]
}>()

const summaryId = useId()
const host = useTemplateRef('host')
const { width, height } = useElementSize(host)
const chart = shallowRef<ECharts>()
const trouble = ref<'missing' | 'lost'>()
const viewports = computed(() => viewportsOf(scene.panes.length, width.value, height.value))

/** Null until the user moves the camera, so that the view keeps fitting the window. */
let moved: Camera | null = null
const home = computed(() => {
  const [{ width: paneWidth, height: paneHeight }] = viewports.value
  // A little above each labelled marker, for its label.
  const tops = scene.markers.filter(({ label }) => label).map((at) => inBox(scene, { ...at, z: 1.15 * at.z }))
  return homeCamera(boxOf(scene), paneWidth / paneHeight, scene.seenFrom, tops)
})
const camera = (): Camera => moved ?? home.value

const markers = new graphic.Group()

function drawMarkers(): void {
  markers.removeAll()
  for (const shape of markerShapes(scene, viewports.value, camera())) markers.add(shape)
}

function draw(): void {
  if (!chart.value || width.value === 0 || height.value === 0) return
  if (chart.value.getWidth() !== width.value || chart.value.getHeight() !== height.value) {
    chart.value.resize({ width: width.value, height: height.value })
  }
  chart.value.setOption(sceneOption(scene, viewports.value, camera()), { replaceMerge: SCENE_COMPONENTS })
  drawMarkers()
}

function moveTo(next: Camera | null): void {
  moved = next
  draw()
}

function onKey(event: KeyboardEvent): void {
  const next = cameraAfterKey(camera(), event)
  if (event.ctrlKey || event.metaKey || event.altKey || (!next && !['0', 'Home'].includes(event.key))) return
  event.preventDefault()
  moveTo(next)
}

function start(): void {
  chart.value = borrowChart(host.value as HTMLElement)
  trouble.value = chart.value ? undefined : 'missing'
  chart.value?.getZr().add(markers)
  chart.value?.on('grid3dcamerachanged', (event) => {
    const { alpha, beta, distance, center } = event as Camera
    // ECharts-GL also echoes each camera that it is given.
    if (isSameCamera(event as Camera, camera())) return
    moved = { alpha, beta, distance, center: [...center] }
    if (scene.panes.length > 1) draw()
    else drawMarkers()
  })
}

function onContextLost(): void {
  chart.value?.getZr().remove(markers)
  chart.value = undefined
  trouble.value = 'lost'
}

onMounted(start)
onBeforeUnmount(() => {
  chart.value?.getZr().remove(markers)
  returnChart(host.value as HTMLElement)
})
watch(
  () => JSON.stringify([scene.stage.bounds, scene.seenFrom]),
  () => (moved = null),
)
watch([chart, () => scene, viewports, isDark], draw)
</script>

<template>
  <div class="scene">
    <div
      ref="host"
      class="host"
      role="application"
      :tabindex="trouble ? -1 : 0"
      :aria-label="title"
      :aria-describedby="summaryId"
      @keydown="onKey"
      @contextmenu.prevent
      @webglcontextlost.capture="onContextLost"
    />
    <UiState
      v-if="trouble"
      class="trouble"
      :icon="Box"
      :title="trouble === 'lost' ? 'The graphics driver stopped the 3D view' : '3D needs WebGL, which is off here'"
      :text="
        trouble === 'lost'
          ? 'Nothing was lost. Start it again, or carry on in 2D.'
          : 'Turn on graphics acceleration in the browser’s settings, or start Chrome with --enable-unsafe-swiftshader. Everything else works without it.'
      "
    >
      <slot name="without-3d" />
      <UiButton @click="start">Try again</UiButton>
    </UiState>
    <template v-else>
      <div class="floating tools">
        <UiButton variant="ghost" small :icon="Plus" label="Zoom in" @click="moveTo(zoomed(camera(), 1.25))" />
        <UiButton variant="ghost" small :icon="Minus" label="Zoom out" @click="moveTo(zoomed(camera(), 0.8))" />
        <UiButton variant="ghost" small :icon="Maximize" label="Reset the view" @click="moveTo(null)" />
        <SaveImageButton :chart :title :keys :credits />
      </div>
      <MapCredits class="corner" :credits />
      <p class="help hint" aria-hidden="true">
        <span class="mouse">Drag to turn · right-drag to pan · scroll to zoom</span>
        <span class="keys">Arrows turn · Shift+arrows pan · + − zoom · 0 resets</span>
      </p>
    </template>
    <p :id="summaryId" class="visually-hidden">
      {{ summary }} Arrow keys turn the view, and pan it with Shift. Plus and minus zoom, and 0 resets.
    </p>
  </div>
</template>

<style scoped>
.scene {
  position: relative;
  display: flex;
  flex: 1;
  min-width: 0;
  min-height: 0;
  overflow: hidden;
  background: radial-gradient(ellipse at 50% 45%, var(--map-ground), var(--map-grid) 70%);
}
.host {
  position: absolute;
  inset: 0;
}
.host:focus-visible {
  outline-offset: -2px;
}
.trouble {
  position: relative;
}
.tools {
  position: absolute;
  top: 10px;
  right: 10px;
  display: grid;
  padding: 2px;
}
.corner {
  position: absolute;
  bottom: 6px;
  left: 8px;
  max-width: 50%;
}

.hint {
  position: absolute;
  right: 10px;
  bottom: 6px;
  padding: 0 4px;
  border-radius: 4px;
  background: var(--map-grid);
  pointer-events: none;
}
.keys,
.host:focus-visible ~ .hint .mouse {
  display: none;
}
.host:focus-visible ~ .hint .keys {
  display: inline;
}
</style>
