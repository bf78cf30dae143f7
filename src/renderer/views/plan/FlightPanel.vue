<script setup lang="ts">
import { Route } from '@lucide/vue'
import { computed } from 'vue'
import { flightText } from '../../../core/present/plan-text'
import { api } from '../../api'
import { usePickStore, usePlanStore, useProjectStore, useTask } from '../../stores'
import { formatNumber, formatPercent, UiNumber, UiSection } from '../../ui'
import DataTable from '../common/DataTable.vue'
import RunButton from '../common/RunButton.vue'
import AirspaceSection from './AirspaceSection.vue'
import AnswerSection from './AnswerSection.vue'

const [plan, project, pick] = [usePlanStore(), useProjectStore(), usePickStore()]
const task = useTask('Planning the next flight')

async function suggest(): Promise<void> {
  const { modelId } = project
  if (!modelId) return
  pick.cancel()
  const request = JSON.parse(JSON.stringify(plan.flightRequest))
  await task.run((call) => api.plan.suggest({ modelId, request }, call))
}

const rows = computed(() =>
  (plan.suggestion?.waypoints ?? []).map(({ z, legM, legTurns, benefitShare }, index) => ({
    heading: String(index + 1),
    cells: [formatNumber(z), formatNumber(legM), String(legTurns ?? 'no route'), formatPercent(benefitShare)],
  })),
)
</script>

<template>
  <AnswerSection
    title="Waypoints in flying order"
    hint="Benefit is a waypoint’s share of what the flight should teach. A leg turns where the straight way is not clear; only a mission or the KML has those turns."
    what="waypoints"
    :task
    :warnings="plan.suggestion?.warnings ?? null"
    :stale="plan.suggestionStale"
    :has-route="!!plan.suggestion?.route"
  >
    <template v-if="plan.suggestion" #summary>{{ flightText(plan.suggestion) }}</template>
    <DataTable label="Waypoints" :columns="['Order', 'Altitude [m]', 'Leg [m]', 'Turns', 'Benefit']" :rows />
  </AnswerSection>
  <UiSection title="Flight" hint="Finds where new measurements would most reduce the map’s uncertainty.">
    <div class="columns">
      <UiNumber
        v-model="plan.suggest.count"
        label="Waypoints"
        hint="How many places to stop and measure."
        integer
        :min="1"
        :max="200"
      />
      <UiNumber
        v-model="plan.suggest.dwellS"
        label="Time at each"
        unit="s"
        hint="How long the UAV holds to measure."
        :min="0"
        :max="3600"
        :step="5"
      />
    </div>
    <UiNumber
      v-model="plan.suggest.enduranceMin"
      label="Endurance"
      unit="min"
      hint="From take-off to landing, less your reserve. Waypoints are left out to keep within it."
      empty="No limit"
      :min="0.1"
      :max="6000"
    />
  </UiSection>
  <AirspaceSection :model-value="plan.suggest" usual-start="under the best waypoint" />
  <RunButton class="panel-action" :task :icon="Route" @run="suggest">Suggest waypoints</RunButton>
</template>
