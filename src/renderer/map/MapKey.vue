<script setup lang="ts">
import { computed } from 'vue'
import { CASING, fillOf, rimOf, type Shapes } from './shapes'

// A small picture of some shapes, as the map draws them.

const { shapes } = defineProps<{ shapes: Shapes }>()

const PATHS = {
  line: 'M1 8H21',
  area: 'M3 3H19V13H3Z',
  dot: 'M7 8a4 4 0 1 0 8 0a4 4 0 1 0-8 0',
  triangle: 'M11 2L17 13H5Z',
  sector: 'M11 14L5 3H17Z',
}

/** From the bottom up. */
const strokes = computed(() => {
  const look = shapes.keyLook ?? shapes.look
  if ('symbol' in look) return [{ d: PATHS[look.symbol], fill: look.colour, stroke: rimOf(look) ?? 'none' }]
  const d = 'areas' in shapes ? PATHS.area : PATHS.line
  return [
    // Even a bare line needs it here, where it lies on the panel and not on the map's colours.
    { d, fill: fillOf(look) ?? 'none', stroke: CASING, 'stroke-width': look.widthPx + 2 },
    { d, fill: 'none', stroke: look.colour, 'stroke-width': look.widthPx, 'stroke-dasharray': look.dash?.join(' ') },
  ]
})
</script>

<template>
  <svg :viewBox="'spots' in shapes ? '4 0 14 16' : '0 0 22 16'" height="16" aria-hidden="true">
    <path v-for="(stroke, index) in strokes" :key="index" v-bind="stroke" />
  </svg>
</template>
