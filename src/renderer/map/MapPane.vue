<script setup lang="ts">
import { Maximize, Minus, Navigation2, Plus } from '@lucide/vue'
import type BaseLayer from 'ol/layer/Base'
import type OlMap from 'ol/Map'
import { onUnmounted, useTemplateRef } from 'vue'
import type { Ground } from '../../core/world/types'
import { shownCredits } from '../basemap/credits'
import { useLayersStore } from '../stores'
import { useViewportStore } from '../stores/viewport'
import { UiButton } from '../ui'
import { gridPainter } from './draw-grid'
import { pictureLayer } from './layer-kinds'
import MapMarkers from './MapMarkers.vue'
import MapSurface from './MapSurface.vue'
import type { Marker } from './markers'
import { readingAt, type Raster } from './raster'
import { spotOf } from './shapes'
import { ARROWS, type Camera } from './viewport'

const props = defineProps<{
  label: string
  ground: Ground
  layers: () => BaseLayer[]
  /** What the status bar reads under the pointer. */
  raster: Raster | null
  markers: Marker[]
  /** Clicks choose a place, so markers let them through. */
  picking?: boolean
}>()
const camera = defineModel<Camera | null>('camera', { required: true })

const ZOOM_STEP = 1.5
const PAN_PX = 40

const [shown, viewport] = [useLayersStore(), useViewportStore()]
const surface = useTemplateRef('surface')
const mapNow = (): OlMap => surface.value?.map as OlMap
const withGrid = (): BaseLayer[] => [
  ...props.layers(),
  pictureLayer('grid', () => (shown.visible.grid ? gridPainter(props.ground.frame) : null)),
]

function zoom(factor: number): void {
  mapNow()
    .getView()
    .adjustResolution(1 / factor)
  mapNow().renderSync()
}

function onHover(event: PointerEvent): void {
  const at = mapNow().getEventCoordinate(event)
  if (!at) return
  const spot = spotOf(at)
  viewport.cursor = { spot, frame: props.ground.frame, reading: props.raster ? readingAt(props.raster, spot) : '' }
}

/** OpenLayers' own keys have no fine step, which placing the cross in the middle needs. */
function onKey(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return
  const [arrow, view] = [ARROWS[event.key], mapNow().getView()]
  const stepM = (event.shiftKey ? PAN_PX / 10 : PAN_PX) * (view.getResolution() ?? 0)
  if (arrow) view.adjustCenter([stepM * arrow.x, stepM * arrow.y])
  else if (event.key === '+' || event.key === '=') zoom(ZOOM_STEP)
  else if (event.key === '-') zoom(1 / ZOOM_STEP)
  else if (event.key === '0') camera.value = null
  else return
  event.preventDefault()
}

onUnmounted(() => (viewport.cursor = null))
</script>

<template>
  <div :class="['pane', { picking }]">
    <MapSurface
      ref="surface"
      :key="JSON.stringify(ground.frame)"
      v-model:camera="camera"
      role="application"
      tabindex="0"
      :aria-label="label"
      aria-description="Arrow keys pan, plus and minus zoom, 0 fits the survey, Enter chooses the middle."
      :ground
      :layers="withGrid"
      :credits="shownCredits()"
      @pointermove="onHover"
      @pointerleave="viewport.cursor = null"
      @keydown="onKey"
    >
      <MapMarkers :markers />
      <Plus class="middle" :size="28" aria-hidden="true" />
      <div class="north floating" role="img" aria-label="North is up" title="North is up">
        <Navigation2 :size="13" fill="currentColor" aria-hidden="true" />N
      </div>
      <div class="controls">
        <div v-if="$slots.tools" class="floating"><slot name="tools" /></div>
        <div class="floating">
          <UiButton variant="ghost" :icon="Plus" label="Zoom in" @click="zoom(ZOOM_STEP)" />
          <UiButton variant="ghost" :icon="Minus" label="Zoom out" @click="zoom(1 / ZOOM_STEP)" />
          <UiButton variant="ghost" :icon="Maximize" label="Fit the survey" @click="camera = null" />
        </div>
      </div>
      <slot />
    </MapSurface>
  </div>
</template>

<style scoped>
.pane {
  display: flex;
  flex: 1;
  min-width: 0;
  min-height: 0;
}
.pane :deep(.target) {
  cursor: crosshair;
}
.middle {
  position: absolute;
  inset: 0;
  display: none;
  margin: auto;
  color: #fff;
  filter: drop-shadow(0 0 1.5px #000);
  pointer-events: none;
}
.pane :deep(.target:focus-visible ~ .middle) {
  display: block;
}
.picking :deep(.marker) {
  pointer-events: none;
}
.north,
.controls {
  position: absolute;
  right: 10px;
  display: grid;
  width: 32px;
}
.north {
  top: 10px;
  justify-items: center;
  padding: 5px 0 2px;
  font-size: 10px;
  font-weight: 700;
}
.controls {
  top: 51px;
  gap: 6px;
}
.controls > * {
  display: grid;
}
</style>
