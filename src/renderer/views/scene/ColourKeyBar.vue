<script setup lang="ts">
import type { ColourKey } from '../chart/colour-key'

defineProps<{ keys: ColourKey[] }>()
</script>

<template>
  <div class="row bar">
    <p v-for="{ caption, stops, low, high } in keys" :key="caption" class="row help numeric">
      <strong>{{ caption }}</strong>
      {{ low }} <span class="ramp" :style="{ background: `linear-gradient(90deg, ${stops})` }" /> {{ high }}
    </p>
  </div>
</template>

<style scoped>
.bar {
  flex: none;
  flex-wrap: wrap;
  gap: 4px 24px;
  padding: 6px 12px;
  border-top: 1px solid var(--border);
  background: var(--surface);
}
strong {
  margin-right: 6px;
  color: var(--text);
  font-size: 12px;
  font-weight: 620;
}
.ramp {
  width: 130px;
  height: 11px;
  border: 1px solid var(--border);
  border-radius: 3px;
}
</style>
