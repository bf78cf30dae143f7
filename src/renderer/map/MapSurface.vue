<script setup lang="ts">
import ScaleLine from 'ol/control/ScaleLine'
import type BaseLayer from 'ol/layer/Base'
import { onMounted, provide, ref, useTemplateRef, watch } from 'vue'
import type { Credit } from '../../core/world/credit'
import type { Ground } from '../../core/world/types'
import BaseMap from '../basemap/BaseMap.vue'
import { createMap } from './create-map'
import { MAP_CONTEXT } from './map-context'
import type { Camera } from './viewport'

// Its attributes go to the element that takes the pointer and the keys.
defineOptions({ inheritAttrs: false })

/** The frame is read once: give this component a `key` that changes with it. */
const props = defineProps<{ ground: Ground; layers: () => BaseLayer[]; credits?: Credit[] }>()
/** Null fits the ground's bounds, whatever the size. */
const camera = defineModel<Camera | null>('camera', { default: null })

const MARGIN_PX = 20
const SMALLEST_EXTENT_M = 20
/** A row of the legend. One can come with any click that adds something, and must not move the ground under the next. */
const ROW_PX = 24

const map = createMap(props.ground.frame, props.layers())
const view = map.getView()
const metresPerPx = ref(1)
const [target, scale] = [useTemplateRef('target'), useTemplateRef('scale')]
let isFollowing = false
let fittedSize = [0, 0]

function cameraNow(): Camera {
  const [x, y] = view.getCenter() ?? [0, 0]
  return { x, y, metresPerPx: view.getResolution() ?? 1 }
}

function fitted(): Camera {
  const { minX, minY, maxX, maxY } = props.ground.bounds
  const [width, height] = map.getSize() ?? [0, 0]
  if (width !== fittedSize[0] || Math.abs(height - fittedSize[1]) > ROW_PX) fittedSize = [width, height]
  const scales = [maxX - minX, maxY - minY].map(
    (sideM, axis) => Math.max(sideM, SMALLEST_EXTENT_M) / Math.max(fittedSize[axis] - 2 * MARGIN_PX, 1),
  )
  const metresPerPx = Math.max(...scales)
  return { x: (minX + maxX) / 2, y: (minY + maxY + (fittedSize[1] - height) * metresPerPx) / 2, metresPerPx }
}

function follow(): void {
  const [wanted, now] = [camera.value ?? fitted(), cameraNow()]
  if (view.isDef() && wanted.x === now.x && wanted.y === now.y && wanted.metresPerPx === now.metresPerPx) return
  isFollowing = true
  view.cancelAnimations()
  view.setResolution(wanted.metresPerPx)
  view.setCenter([wanted.x, wanted.y])
  isFollowing = false
  map.renderSync()
}

view.on(['change:center', 'change:resolution'], () => {
  metresPerPx.value = cameraNow().metresPerPx
  if (!isFollowing) camera.value = cameraNow()
})
map.on('change:size', follow)
watch([camera, () => props.ground.bounds], follow)
onMounted(() => {
  map.addControl(new ScaleLine({ target: scale.value as HTMLElement, minWidth: 48 }))
  map.setTarget(target.value as HTMLElement)
})

provide(MAP_CONTEXT, { map, target, metresPerPx })
defineExpose({ map })
</script>

<template>
  <div class="map-surface">
    <div ref="target" class="target" v-bind="$attrs" />
    <div ref="scale" class="scale numeric" role="img" aria-label="Scale bar" />
    <slot />
    <BaseMap v-if="ground.frame.kind !== 'local'" :place="ground.frame.origin" :credits="credits ?? []" />
  </div>
</template>

<style scoped>
.map-surface {
  position: relative;
  flex: 1;
  min-width: 0;
  min-height: 0;
  background: var(--map-ground);
  user-select: none;
  isolation: isolate;
}
.target {
  position: absolute;
  inset: 0;
  outline: none;
  touch-action: none;
}
/* Unlike OpenLayers' `hidden`, this can't be scrolled by focusing a marker that is out of view. */
.target :deep(.ol-viewport) {
  overflow: clip !important;
}
.target:focus-visible::after {
  position: absolute;
  inset: 0;
  border: 2px solid var(--accent);
  content: '';
  pointer-events: none;
}
.scale {
  position: absolute;
  bottom: 8px;
  left: 8px;
  padding: 1px 6px 5px;
  border-radius: 4px;
  background: color-mix(in srgb, var(--surface-raised) 88%, transparent);
  font-size: 10.5px;
  pointer-events: none;
}
.scale :deep(.ol-scale-line-inner) {
  background:
    linear-gradient(var(--text) 0 0) left bottom / 1.5px 6px no-repeat,
    linear-gradient(var(--text) 0 0) right bottom / 1.5px 6px no-repeat,
    linear-gradient(var(--text) 0 0) left bottom / 100% 1.5px no-repeat;
  line-height: 17px;
  text-align: center;
}
</style>
