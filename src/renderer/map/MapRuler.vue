<script setup lang="ts">
import Feature from 'ol/Feature'
import LineString from 'ol/geom/LineString'
import VectorLayer from 'ol/layer/Vector'
import VectorSource from 'ol/source/Vector'
import { onUnmounted } from 'vue'
import { UiButton, UiNotice } from '../ui'
import { useMapContext } from './map-context'
import { measuredText, rulerStyles } from './ruler'
import { coordinateOf } from './shapes'
import type { Spot } from './viewport'

// A finished measurement. It is removed before the next is begun.

const { points } = defineProps<{ points: Spot[] }>()
defineEmits<{ clear: [] }>()

const { map } = useMapContext()
const source = new VectorSource({ features: [new Feature(new LineString(points.map(coordinateOf)))] })
const layer = new VectorLayer({ source, style: rulerStyles(points), updateWhileInteracting: true })
map.addLayer(layer)
onUnmounted(() => map.removeLayer(layer))
</script>

<template>
  <UiNotice class="floating numeric" role="status">
    Distance: {{ measuredText(points) }}.
    <template #actions><UiButton small @click="$emit('clear')">Clear</UiButton></template>
  </UiNotice>
</template>
