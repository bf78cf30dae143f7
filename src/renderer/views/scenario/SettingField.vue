<script setup lang="ts">
import type { Setting } from '../../../core/simulate/settings'
import { UiNumber, UiSelect } from '../../ui'

defineProps<{ setting: Setting; /** How it clashes with another setting. */ problem?: string }>()
const value = defineModel<string | number | null>({ required: true })
</script>

<template>
  <div>
    <UiSelect
      v-if="setting.kind === 'choice'"
      :label="setting.label"
      :hint="setting.help"
      :options="setting.options"
      :model-value="String(value)"
      @update:model-value="value = $event"
    />
    <UiNumber
      v-else
      :label="setting.label"
      :hint="setting.help"
      :unit="setting.unit"
      :min="setting.min"
      :max="setting.max"
      :step="setting.step"
      :integer="setting.integer"
      :empty="setting.whenEmpty ?? undefined"
      :model-value="value === null ? null : Number(value)"
      @update:model-value="value = $event"
    />
    <p v-if="problem" class="help problem" role="alert">{{ problem }}</p>
  </div>
</template>

<style scoped>
.problem {
  color: var(--danger);
}
</style>
