<script setup lang="ts" generic="T extends string | number | null">
import { ChevronDown } from '@lucide/vue'
import type { Choice } from './types'
import UiField from './UiField.vue'

defineProps<{
  label: string
  options: readonly Choice<T>[]
  hint?: string
  help?: string
  hideLabel?: boolean
  disabled?: boolean
}>()
const model = defineModel<T>({ required: true })
</script>

<template>
  <UiField v-slot="{ control }" :label :hint :help :hide-label>
    <div class="select">
      <select v-bind="control" v-model="model" class="control truncate" :disabled>
        <option v-for="each in options" :key="String(each.value)" :value="each.value" :disabled="each.disabled">
          {{ each.label }}
        </option>
      </select>
      <ChevronDown class="arrow muted" :size="14" aria-hidden="true" />
    </div>
  </UiField>
</template>

<style scoped>
.select {
  position: relative;
  display: flex;
  align-items: center;
}
select {
  padding-right: 26px;
  appearance: none;
  cursor: pointer;
}
.arrow {
  position: absolute;
  right: 8px;
  pointer-events: none;
}
</style>
