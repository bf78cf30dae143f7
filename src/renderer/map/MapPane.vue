<script setup lang="ts">
import { Maximize, Minus, Navigation2, Plus } from '@lucide/vue'
import { useElementSize } from '@vueuse/core'
import { computed, onUnmounted, useTemplateRef } from 'vue'
import type { Ground } from '../../core/world/types'
import { useLayersStore } from '../stores'
import { useViewportStore } from '../stores/viewport'
import { formatLength, formatQuantity, UiButton } from '../ui'
import { followDrag } from './drag'
import { drawRaster, gridStepM, type Painter } from './draw-rasters'
import MapCanvas from './MapCanvas.vue'
import MapMarker from './MapMarker.vue'
import type { Marker } from './markers'
import { readingAt, type Raster } from './raster'
import { ARROWS, fitCamera, shifted, toGround, zoomed, type Camera, type Spot, type Viewport } from './viewport'

const props = defineProps<{
  label: string
  ground: Ground
  raster: Raster | null
  /** What goes under the raster, and the canvases over it. */
  under: Painter[]
  over: Painter[][]
  markers: Marker[]
  /** Clicks choose a place, so markers let them through. */
  picking?: boolean
}>()
const emit = defineEmits<{ choose: [spot: Spot, clicks: number, metresPerPx: number] }>()
const camera = defineModel<Camera | null>('camera', { required: true })

const ZOOM_STEP = 1.5
const PAN_PX = 40

const layers = useLayersStore()
const viewport = useViewportStore()
const surface = useTemplateRef('surface')
const { width, height } = useElementSize(surface)
const view = computed<Viewport>(() => ({
  ...(camera.value ?? fitCamera(props.ground.bounds, width.value, height.value)),
  width: width.value,
  height: height.value,
}))
const rasterPainters: Painter[] = [(context, at) => props.raster && drawRaster(context, at, props.raster)]
const barM = computed(() => gridStepM(view.value))
let panned = false

function spotOf({ clientX, clientY }: MouseEvent): Spot {
  const { left, top } = (surface.value as HTMLElement).getBoundingClientRect()
  return toGround(view.value, { x: clientX - left, y: clientY - top })
}

function pan(from: Camera, byPx: Spot): void {
  camera.value = { ...shifted(from, byPx, from.metresPerPx), metresPerPx: from.metresPerPx }
}

function zoom(factor: number, fixed?: Spot): void {
  camera.value = zoomed(view.value, factor, fixed)
}

function onPress(press: PointerEvent): void {
  if (press.button === 2) return
  const from = view.value
  followDrag(press, {
    move: ({ x, y }) => pan(from, { x: -x, y: -y }),
    end: (outcome) => (panned = outcome !== 'click'),
  })
}

function onClick(event: MouseEvent): void {
  if (!panned) emit('choose', spotOf(event), event.detail, view.value.metresPerPx)
}

function onHover(event: PointerEvent): void {
  const spot = spotOf(event)
  viewport.cursor = { spot, frame: props.ground.frame, reading: props.raster ? readingAt(props.raster, spot) : '' }
}

/** The keyboard's pointer is the middle of the map. */
function onKey(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return
  const arrow = ARROWS[event.key]
  const stepPx = event.shiftKey ? PAN_PX / 10 : PAN_PX
  if (arrow) pan(view.value, { x: stepPx * arrow.x, y: stepPx * arrow.y })
  else if (event.key === '+' || event.key === '=') zoom(ZOOM_STEP)
  else if (event.key === '-') zoom(1 / ZOOM_STEP)
  else if (event.key === '0') camera.value = null
  else if (event.key === 'Enter') emit('choose', { x: view.value.x, y: view.value.y }, 1, view.value.metresPerPx)
  else return
  event.preventDefault()
}

const onWheel = (event: WheelEvent): void => zoom(Math.exp(-event.deltaY / (event.deltaMode ? 15 : 450)), spotOf(event))

onUnmounted(() => (viewport.cursor = null))
defineExpose({ view })
</script>

<template>
  <div :class="['pane', { picking }]" @wheel.prevent="onWheel">
    <div
      ref="surface"
      class="surface"
      role="application"
      tabindex="0"
      :aria-label="label"
      aria-description="Arrow keys pan, plus and minus zoom, 0 fits the survey, Enter chooses the middle."
      @pointerdown="onPress"
      @click="onClick"
      @pointermove="onHover"
      @pointerleave="viewport.cursor = null"
      @keydown="onKey"
    >
      <MapCanvas :view :painters="under" />
      <MapCanvas class="raster" :view :painters="rasterPainters" :style="{ opacity: layers.opacity }" />
      <MapCanvas v-for="(painters, index) in over" :key="index" :view :painters />
      <Plus class="middle" :size="28" aria-hidden="true" />
    </div>
    <div v-if="width > 0" class="markers">
      <MapMarker v-for="marker in markers" :key="marker.kind + marker.index" :marker :view />
    </div>
    <div class="north floating" role="img" aria-label="North is up" title="North is up">
      <Navigation2 :size="13" fill="currentColor" aria-hidden="true" />N
    </div>
    <div class="zoom floating">
      <UiButton variant="ghost" :icon="Plus" label="Zoom in" @click="zoom(ZOOM_STEP)" />
      <UiButton variant="ghost" :icon="Minus" label="Zoom out" @click="zoom(1 / ZOOM_STEP)" />
      <UiButton variant="ghost" :icon="Maximize" label="Fit the survey" @click="camera = null" />
    </div>
    <div class="scale floating numeric" role="img" aria-label="Scale bar">
      <span class="bar" :style="{ width: `${barM / view.metresPerPx}px` }" />
      {{ barM < 1 ? formatQuantity(barM, 'm') : formatLength(barM) }}
    </div>
    <slot />
  </div>
</template>

<style scoped>
.pane {
  position: relative;
  flex: 1;
  min-width: 0;
  min-height: 0;
  /* Unlike `hidden`, this can't be scrolled by focusing a marker that is out of view. */
  overflow: clip;
  background: var(--map-ground);
  user-select: none;
  isolation: isolate;
}
.surface {
  position: absolute;
  inset: 0;
  outline: none;
  cursor: crosshair;
  touch-action: none;
}
.surface:focus-visible::after {
  position: absolute;
  inset: 0;
  border: 2px solid var(--accent);
  content: '';
}
.middle {
  position: absolute;
  inset: 0;
  display: none;
  margin: auto;
  color: #fff;
  filter: drop-shadow(0 0 1.5px #000);
}
.surface:focus-visible .middle {
  display: block;
}
.picking .markers {
  pointer-events: none;
}
.north,
.zoom {
  position: absolute;
  right: 10px;
  display: grid;
  justify-items: center;
  width: 32px;
}
.north {
  top: 10px;
  padding: 5px 0 2px;
  font-size: 10px;
  font-weight: 700;
}
.zoom {
  bottom: 10px;
}
.scale {
  position: absolute;
  bottom: 10px;
  left: 10px;
  display: flex;
  align-items: center;
  gap: 6px;
  padding: 2px 7px;
  font-size: 11px;
  pointer-events: none;
}
.bar {
  height: 6px;
  border: 1.5px solid var(--text);
  border-top: 0;
}
</style>
