<script setup lang="ts">
import { computed } from 'vue'
import { BEAM_COLUMNS, beamCells } from '../../../core/present/diagnostics/beam-table'
import type { FittedSummary } from '../../api'

const { validation } = defineProps<Pick<FittedSummary, 'validation'>>()

const rows = computed(() => {
  const [own, knn] = [validation, validation.baselines.knn].map((scores) => beamCells(scores, 1))
  const all = BEAM_COLUMNS.map((name, i) => ({ name, own: own[i], knn: knn[i] }))
  if (validation.beamLossDb !== null) return all
  // With no beams, the RSRP's error is mostly the gain's over again.
  return Math.abs((validation.rsrpRmseDb ?? NaN) - validation.rmseDb) >= 0.05 ? all.slice(0, 1) : []
})
</script>

<template>
  <table v-if="rows.length > 0" class="table" aria-label="Held-out power and beams">
    <thead>
      <tr>
        <th>Power and beams</th>
        <th>Model</th>
        <th>Neighbours</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ name, own, knn } in rows" :key="name">
        <th scope="row">{{ name }}</th>
        <td class="own">{{ own }}</td>
        <td>{{ knn }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  font-size: 12px;
}
.own {
  font-weight: 620;
}
</style>
