<script setup lang="ts">
import { FlaskConical, Trash2 } from '@lucide/vue'
import { computed, ref, watch } from 'vue'
import { api } from '../../api'
import { useProjectStore, useQuery, useTask } from '../../stores'
import { formatCount, themeToken, UiButton, UiHint, UiNotice, UiSelect, UiState } from '../../ui'
import ChartFigure from '../chart/ChartFigure.vue'
import { chartColours } from '../chart/colours'
import CardGrid from '../common/CardGrid.vue'
import DataTable from '../common/DataTable.vue'
import QueryState from '../common/QueryState.vue'
import { experimentChart, figuresOf, figureTable } from './experiment-charts'
import ExperimentForm from './ExperimentForm.vue'
import { faultsText } from './faults-text'

const project = useProjectStore()
const removal = useTask('Deleting the experiment')
const experiments = computed(() => project.summary.experiments)
const chosenId = ref('')
const shown = computed(() => experiments.value.find(({ id }) => id === chosenId.value) ?? experiments.value.at(-1))
watch(
  () => experiments.value.length,
  () => (chosenId.value = ''),
)

const query = useQuery('Reading the experiment', () => shown.value && { id: shown.value.id }, api.experiments.get)
const figures = computed(() => {
  const colours = { ...chartColours.value, good: themeToken('good') }
  return (query.data ? figuresOf(query.data) : []).map((figure) => ({
    chart: experimentChart(figure, colours),
    table: figureTable(figure),
  }))
})

const conditions = computed(() => {
  if (!query.data) return ''
  const { seeds, cellM, scenario } = query.data.settings
  const cells = cellM === null ? 'cells chosen by validation' : `${cellM} m cells`
  const faults = faultsText(scenario)
  return `${seeds} ${seeds === 1 ? 'city' : 'cities'} at each σ, ${formatCount(scenario.ues, 'UE')}, ${cells}.${faults && ` Faults: ${faults}.`}`
})

const remove = (id: string): unknown => removal.run((call) => api.items.remove({ kind: 'experiments', id }, call))
</script>

<template>
  <CardGrid label="Experiment">
    <ExperimentForm class="card wide" />
    <div v-if="!shown" class="card wide pending">
      <UiState
        :icon="FlaskConical"
        title="No results yet"
        text="Run the experiment to see each method’s error against the shadowing. Results are kept in the project."
      />
    </div>
    <template v-else>
      <div class="row wide">
        <UiSelect
          class="choice"
          label="Result shown"
          hide-label
          :options="experiments.map(({ id, name }) => ({ value: id, label: name }))"
          :model-value="shown.id"
          @update:model-value="chosenId = $event"
        />
        <p class="help grow">
          {{ conditions }}
          <UiHint
            text="Paper and Conventional take a link as clear above a threshold. Tuned lets validation choose it, and untuned holds it fixed."
          />
        </p>
        <UiButton variant="ghost" :icon="Trash2" label="Delete this result" @click="remove(shown.id)" />
      </div>
      <UiNotice v-if="removal.error" class="wide" tone="danger">{{ removal.error }}</UiNotice>
      <UiNotice v-if="shown.stale" class="wide" tone="warning">{{ shown.stale }} Run the experiment again.</UiNotice>
      <div v-if="!query.data" class="card wide pending"><QueryState :query subject="the results" /></div>
      <ChartFigure v-for="{ chart } in figures" :key="chart.title" class="card" :chart />
      <DataTable
        v-for="{ chart, table } in figures"
        :key="`${chart.title} table`"
        class="card"
        :label="`${chart.title} in figures`"
        v-bind="table"
      />
    </template>
  </CardGrid>
</template>

<style scoped>
.choice {
  width: 220px;
}
</style>
