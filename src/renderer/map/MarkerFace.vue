<script setup lang="ts">
import { computed } from 'vue'
import { inkOn } from '../../core/present/export/palette'
import { sizePxOf, type Marker } from './markers'

/** `sizePx` draws it smaller than on the map, as a key. */
const { marker, sizePx = undefined } = defineProps<{
  marker: Pick<Marker, 'kind' | 'index' | 'icon' | 'colour'>
  sizePx?: number
}>()

const size = computed(() => sizePx ?? sizePxOf(marker))
const colours = computed(() => marker.colour && { background: marker.colour, color: inkOn(marker.colour) })
</script>

<template>
  <span
    :class="['face', marker.kind, { small: sizePx }]"
    :style="[{ '--size': `${size}px` }, colours]"
    :data-number="marker.icon || marker.kind === 'corner' ? undefined : marker.index + 1"
    aria-hidden="true"
  >
    <component :is="marker.icon" v-if="marker.icon" :size="Math.round((sizePx ? 0.66 : 0.54) * size)" />
  </span>
</template>

<style scoped>
/* Markers lie on the palette, not on the theme, so they keep their colours in both themes. */
.face {
  display: grid;
  flex: none;
  place-items: center;
  width: var(--size);
  height: var(--size);
  border: 2px solid #fff;
  border-radius: 50%;
  background: #10151c;
  box-shadow: 0 1px 4px rgb(0 0 0 / 55%);
  color: #fff;
  font-size: 11px;
  font-weight: 700;
  letter-spacing: -0.03em;
  line-height: 1;
}
.face[data-number]::before {
  content: attr(data-number);
}
.small {
  border: 0;
  box-shadow: 0 0 0 1px var(--border-strong);
  font-size: 9.5px;
}
.site {
  background: #d92d20;
}
.base {
  border-radius: 25%;
}
.ue {
  background: #0b6aa8;
}
.candidate {
  border-radius: 25%;
  background: #b54708;
}
.waypoint {
  background: #a3247a;
}
.corner {
  border-color: #10151c;
  background: #ffe14d;
}
</style>
