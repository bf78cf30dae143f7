<script setup lang="ts">
import type { ModelSummary } from '../api'
import type { LiveMap } from '../stores/radio-map'
import { UiButton, UiNotice } from '../ui'

defineProps<{ model?: ModelSummary; live: Pick<LiveMap, 'result' | 'sharp' | 'error' | 'retry'> }>()
</script>

<!-- Says, over the top of a map, why it is not (yet) what the user asked for. -->
<template>
  <div class="map-status" :aria-busy="Boolean(model) && !live.sharp && !live.error">
    <slot />
    <UiNotice v-if="live.error" class="floating" tone="danger">
      {{ live.error }}
      <template #actions><UiButton small @click="live.retry()">Try again</UiButton></template>
    </UiNotice>
    <UiNotice v-else-if="model?.stale" class="floating" tone="warning">
      Stale. {{ model.stale }} Train it again in the Model step.
    </UiNotice>
    <p v-if="model && !live.sharp && !live.error" class="working floating help">
      {{ live.result ? 'Sharpening…' : 'Computing the map…' }}
    </p>
  </div>
</template>

<style scoped>
.map-status {
  position: absolute;
  top: 22px;
  right: 52px;
  left: 22px;
  display: grid;
  justify-items: start;
  gap: 6px;
  pointer-events: none;
}
.map-status :deep(.notice) {
  align-items: center;
  padding-block: 6px;
}
.map-status :deep(button) {
  pointer-events: auto;
}
.working {
  padding: 3px 9px;
}
</style>
