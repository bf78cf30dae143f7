<script setup lang="ts">
import { computed } from 'vue'
import type { PathLossLaw } from '../../../core/radio/types'
import { useProjectStore } from '../../stores'
import { formatNumber, formatPercent, UiBadge } from '../../ui'
import DataTable from '../common/DataTable.vue'

const COLUMNS = [
  'Model',
  'Method',
  'Cell [m]',
  'LOS α / σ',
  'NLOS α / σ',
  'Mean error [dB]',
  'RMSE [dB]',
  'Inside 90 %',
]

const project = useProjectStore()
const models = computed(() => project.summary.models.filter((model) => model.method !== 'draft'))

const lawText = (law: PathLossLaw | null): string =>
  law ? `${formatNumber(law.alpha, 2)} / ${formatNumber(law.sigmaDb, 1)}` : 'none'

const rows = computed(() =>
  models.value.map(({ name, method, grid, los, nlos, validation, surveyId }) => {
    const rivals = models.value.filter((other) => other.surveyId === surveyId)
    const wins = rivals.length > 1 && rivals.every((other) => other.validation.rmseDb >= validation.rmseDb)
    const errors = [validation.meanErrorDb, validation.rmseDb].map((valueDb) => formatNumber(valueDb, 1))
    return {
      heading: name,
      cells: [method, String(grid.cellM), lawText(los), lawText(nlos), ...errors, formatPercent(validation.coverage90)],
      best: wins ? COLUMNS.indexOf('RMSE [dB]') - 1 : undefined,
    }
  }),
)
</script>

<template>
  <DataTable label="Models in this project" :columns="COLUMNS" :rows>
    <template #heading="{ index }">
      <label class="row choice">
        <input v-model="project.modelId" type="radio" name="shown-model" :value="models[index].id" />
        <span>{{ models[index].name }}</span>
        <UiBadge v-if="models[index].stale" tone="warning">Stale</UiBadge>
      </label>
    </template>
  </DataTable>
</template>

<style scoped>
.choice {
  gap: 6px;
  min-width: 120px;
  overflow-wrap: anywhere;
  cursor: pointer;
}
input {
  flex: none;
  margin: 0 0 0 3px;
}
</style>
