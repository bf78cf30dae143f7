<script setup lang="ts">
import { paletteStops } from '../../../core/export/palette'
import { captionOf } from '../../../core/maps/layers'
import { formatNumber } from '../../ui'
import type { ColourKey } from '../chart/picture'

defineProps<{ keys: ColourKey[] }>()
</script>

<template>
  <div class="row bar">
    <div v-for="key in keys" :key="key.label" class="key help">
      <p class="truncate">{{ captionOf(key) }}</p>
      <p v-if="key.scale.palette === 'categories'">One colour each, as on the 2D map</p>
      <p v-else class="row numeric">
        {{ formatNumber(key.scale.min, Number.isInteger(key.scale.min) ? 0 : 2) }}
        <span class="ramp grow" :style="{ background: `linear-gradient(90deg, ${paletteStops(key.scale.palette)})` }" />
        {{ formatNumber(key.scale.max, Number.isInteger(key.scale.max) ? 0 : 2) }}
      </p>
    </div>
    <slot />
  </div>
</template>

<style scoped>
.bar {
  flex: none;
  flex-wrap: wrap;
  gap: 4px 20px;
  min-height: 46px;
  padding: 6px 12px;
  border-top: 1px solid var(--border);
  background: var(--surface);
}
.key {
  flex: 1 1 140px;
  min-width: 0;
  max-width: 220px;
}
.key > :first-child {
  color: var(--text);
}
.ramp {
  height: 8px;
  border-radius: 2px;
}
</style>
