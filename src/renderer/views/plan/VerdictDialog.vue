<script setup lang="ts">
import { ListChecks, Radar } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { Candidate, Placement } from '../../../core/plan/results'
import { listedUes, VERDICT_COLUMNS, VERDICT_TERMS, verdictCells, verdictText } from '../../../core/present/plan-text'
import { useLayersStore, useMapStore, usePlanStore } from '../../stores'
import { UiButton, UiDialog } from '../../ui'
import DataTable from '../common/DataTable.vue'
import { useExporting } from '../export/exporting'

const { placement, candidate } = defineProps<{ placement: Placement; candidate: Candidate }>()

/** A longer table lists the UEs that are worst off. */
const MOST_UES = 500

const [plan, map, layers, exporting] = [usePlanStore(), useMapStore(), useLayersStore(), useExporting()]
const isOpen = ref(false)
const rows = computed(() =>
  listedUes(candidate, MOST_UES).map((ue) => {
    const [heading, ...cells] = verdictCells(placement, candidate, ue)
    return { heading, cells, best: candidate.verdicts[ue].served ? undefined : 0 }
  }),
)

function showCoverage(): void {
  map.setSites(candidate.relays.map(({ x, y, z }) => ({ x, y, z })))
  layers.surface = 'radio'
}
</script>

<template>
  <div class="columns">
    <UiButton :icon="ListChecks" @click="isOpen = true">Each UE…</UiButton>
    <UiButton
      :icon="Radar"
      :disabled="map.overSky"
      title="Map the coverage from this candidate’s relays."
      @click="showCoverage"
      >Coverage</UiButton
    >
  </div>
  <UiDialog
    v-model:open="isOpen"
    :title="`Verdict for candidate ${plan.rank + 1}`"
    :description="verdictText(placement, candidate)"
    :width="760"
  >
    <p class="help">
      {{ VERDICT_TERMS }}
      <template v-if="placement.ues.length > MOST_UES"
        >These are the {{ MOST_UES }} worst off; the CSV has all.</template
      >
    </p>
    <DataTable label="Verdict on each UE" :columns="VERDICT_COLUMNS" :rows />
    <template #footer>
      <UiButton :disabled="!!plan.placementStale" @click="exporting.saveOrAsk('verdicts', 'csv')">Save as CSV</UiButton>
      <UiButton variant="primary" @click="isOpen = false">Done</UiButton>
    </template>
  </UiDialog>
</template>
