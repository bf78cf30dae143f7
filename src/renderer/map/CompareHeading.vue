<script setup lang="ts">
import { computed } from 'vue'
import { UNCALIBRATED } from '../../core/learn/draft/uncalibrated'
import type { RadioMap } from '../../core/plan/maps/types'
import type { ModelSummary } from '../api'
import { useProjectStore } from '../stores'
import { formatPercent, formatQuantity, UiBadge, UiFacts, UiSelect } from '../ui'

const props = defineProps<{
  label: string
  model: ModelSummary
  map: RadioMap | null
  /** The model on the other side. */
  taken?: string
}>()
defineEmits<{ choose: [id: string] }>()

const project = useProjectStore()
const options = computed(() =>
  project.summary.models.map(({ id, name }) => ({ value: id, label: name, disabled: id === props.taken })),
)
const facts = computed(() => [
  {
    label: 'Held-out RMSE',
    value: props.model.method === 'draft' ? 'None' : formatQuantity(props.model.validation.rmseDb, 'dB'),
  },
  { label: 'Covered area', value: formatPercent(props.map?.coverage.counted.coveredShare ?? NaN) },
])
</script>

<template>
  <div class="stack heading">
    <div class="row">
      <UiSelect
        class="grow"
        :label
        hide-label
        :options
        :model-value="model.id"
        @update:model-value="$emit('choose', $event)"
      />
      <UiBadge v-if="model.method === 'draft'" tone="warning" :title="UNCALIBRATED">Uncalibrated draft</UiBadge>
    </div>
    <UiFacts :facts />
  </div>
</template>

<style scoped>
.heading {
  gap: 8px;
  padding: 10px 12px;
  background: var(--surface);
}
</style>
