<script setup lang="ts">
import type { Placement } from '../../../core/plan/results'
import { relaysNeededText } from '../../../core/present/plan-text'
import { formatCount, formatPercent, UiSection } from '../../ui'

defineProps<{ placement: Placement }>()
defineEmits<{ choose: [count: number] }>()
</script>

<template>
  <UiSection
    title="How many do I need?"
    hint="The share of UEs that each number of relays serves. The line is the share asked for. Choose a number to plan for it."
  >
    <p>{{ relaysNeededText(placement) }}</p>
    <ol class="plain-list counts" aria-label="Served share by the number of relays">
      <li v-for="({ servedShare }, count) in placement.byRelayCount" :key="count">
        <button
          type="button"
          class="numeric"
          :disabled="count === 0"
          :aria-current="count === placement.request.relays"
          @click="$emit('choose', count)"
        >
          <span>{{ count === 0 ? 'No relay' : formatCount(count, 'relay') }}</span>
          <span class="bar" :style="{ '--share': servedShare, '--target': placement.request.targetPercent / 100 }" />
          <span class="share">{{ formatPercent(servedShare) }}</span>
        </button>
      </li>
    </ol>
  </UiSection>
</template>

<style scoped>
button {
  display: grid;
  grid-template-columns: 58px minmax(0, 1fr) 40px;
  align-items: center;
  gap: 6px;
  width: 100%;
  height: 24px;
  padding: 0 4px;
  border: 0;
  border-radius: 4px;
  background: none;
  color: inherit;
  font-size: 12px;
  text-align: left;
}
button:enabled:hover {
  background: var(--surface-hover);
  cursor: pointer;
}
button[aria-current='true'] {
  background: var(--accent-soft);
  font-weight: 600;
}
.bar {
  height: 24px;
  background:
    linear-gradient(var(--text-muted) 0 0) calc(100% * var(--target)) 0 / 1px 100% no-repeat,
    linear-gradient(var(--accent) 0 0) 0 50% / calc(100% * var(--share)) 8px no-repeat,
    linear-gradient(var(--border) 0 0) 0 50% / 100% 8px no-repeat;
}
.share {
  text-align: right;
}
</style>
