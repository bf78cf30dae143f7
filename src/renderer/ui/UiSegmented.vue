<script setup lang="ts" generic="T extends string">
import { RadioGroupItem, RadioGroupRoot } from 'reka-ui'
import type { Choice } from './types'

defineProps<{ label: string; options: readonly Choice<T>[] }>()
const model = defineModel<T>({ required: true })
</script>

<template>
  <RadioGroupRoot v-model="model" class="segments" orientation="horizontal" :aria-label="label">
    <RadioGroupItem v-for="each in options" :key="each.value" :value="each.value" :disabled="each.disabled" as-child>
      <button type="button" class="segment">
        <component :is="each.icon" v-if="each.icon" :size="14" aria-hidden="true" />
        {{ each.label }}
      </button>
    </RadioGroupItem>
  </RadioGroupRoot>
</template>

<style scoped>
.segments {
  display: flex;
  gap: 2px;
  padding: 2px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: var(--surface-sunken);
}
.segment {
  display: inline-flex;
  flex: 1 1 auto;
  align-items: center;
  justify-content: center;
  gap: 5px;
  height: 24px;
  padding: 0 8px;
  border: 0;
  border-radius: 4px;
  background: none;
  color: var(--text-muted);
  font-size: 12px;
  font-weight: 540;
  white-space: nowrap;
  cursor: pointer;
}
.segment[data-state='checked'] {
  background: var(--surface-raised);
  box-shadow: 0 0 0 1px var(--border-strong);
  color: var(--text);
}
.segment:disabled {
  opacity: 0.45;
  cursor: default;
}
</style>
