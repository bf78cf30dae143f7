<script setup lang="ts">
import { FileCheck } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { BeamScores } from '../../../core/learn/types'
import { BEAM_COLUMNS, beamCells } from '../../../core/present/diagnostics/beam-table'
import { api, pickFiles, type ModelSummary } from '../../api'
import { inAppWords } from '../../import/wording'
import { useProjectStore, useQuery, useTask } from '../../stores'
import { formatCount, formatPercent, UiHint, UiSelect, UiWarnings } from '../../ui'
import DataTable from '../common/DataTable.vue'
import RunButton from '../common/RunButton.vue'
import { STATS_COLUMNS, statsCells } from './tables'

const { model } = defineProps<{ model: ModelSummary }>()

const task = useTask('Checking the model')
const project = useProjectStore()
const done = computed(() => project.summary.checks.filter(({ modelId }) => modelId === model.id))

const mappings = useQuery(
  'Reading the saved mappings',
  () => ({}),
  () => api.mappings.list(undefined),
)
const mappingName = ref('')
const readings = computed(() => [
  { value: '', label: 'By its column names' },
  ...(mappings.data ?? []).map(({ name }) => ({ value: name, label: `With the mapping “${name}”` })),
])

async function check(): Promise<void> {
  const { id } = model
  const options = mappings.data?.find(({ name }) => name === mappingName.value)?.options
  await task.run(async (call) => {
    const files = await pickFiles('measurements', call)
    return files.length > 0 ? api.models.evaluate({ modelId: id, files, options }, call) : undefined
  })
}

const hasBeams = computed(() => done.value.some(({ check }) => check.beamLossDb !== null))
const rows = computed(() =>
  done.value.flatMap(({ check: { knn, ...own }, outdated }) => {
    const beams = (scores: BeamScores): string[] => (hasBeams.value ? beamCells(scores, 1) : [])
    const shares = [formatPercent(own.coverage90), formatPercent(own.los?.errorRate ?? NaN, 1)]
    return [
      {
        heading: own.account.files.join(', ') + (outdated ? ' (stale)' : ''),
        cells: [...statsCells(own), ...shares, ...beams(own)],
      },
      ...(knn ? [{ heading: 'kNN on the same', cells: [...statsCells(knn), '', '', ...beams(knn)] }] : []),
    ]
  }),
)

const notes = computed(() => {
  const { dropped = [], warnings = [] } = done.value.at(-1)?.check.account ?? {}
  return [
    ...(done.value.some(({ outdated }) => outdated)
      ? ['A stale check is of the model as it was before it was trained again.']
      : []),
    ...dropped.map(({ count, reason }) => `${formatCount(count, 'row')} left out: ${reason}`),
    ...warnings.map((warning) => inAppWords(warning)),
  ]
})
</script>

<template>
  <section class="card stack">
    <h3>
      Check on another file
      <UiHint text="Score this model on measurements it has never seen, such as a later route. Nothing is trained." />
    </h3>
    <DataTable
      v-if="rows.length > 0"
      class="files"
      label="Checks on other files"
      :columns="['File', ...STATS_COLUMNS, 'Inside 90 % interval', 'Wrong class', ...(hasBeams ? BEAM_COLUMNS : [])]"
      :rows
    />
    <UiWarnings :texts="notes" />
    <UiSelect
      v-if="readings.length > 1"
      v-model="mappingName"
      class="reading"
      label="Read the file"
      :options="readings"
    />
    <p v-else-if="task.error" class="help">
      If its columns need explaining, save a mapping for them in the import dialog, then choose it here.
    </p>
    <RunButton class="action" :task :icon="FileCheck" @run="check">Choose a held-out file…</RunButton>
  </section>
</template>

<style scoped>
.files :deep(tbody th) {
  overflow-wrap: anywhere;
}
.reading {
  max-width: 320px;
}
.action > :deep(button) {
  align-self: start;
}
</style>
