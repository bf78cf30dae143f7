<script setup lang="ts">
import { Route } from '@lucide/vue'
import { computed } from 'vue'
import PositionFields from '../../map/PositionFields.vue'
import { api } from '../../api'
import { usePickStore, usePlanStore, useProjectStore, useTask } from '../../stores'
import { formatCount, formatLength, formatNumber, formatPercent, UiButton, UiFold, UiNumber, UiSection } from '../../ui'
import DataTable from '../common/DataTable.vue'
import RunButton from '../common/RunButton.vue'
import AirspaceSection from './AirspaceSection.vue'
import AnswerSection from './AnswerSection.vue'

const [plan, project, pick] = [usePlanStore(), useProjectStore(), usePickStore()]
const task = useTask('Planning the next flight')

async function pickStart(): Promise<void> {
  const spot = await pick.point('Click where the flight starts')
  if (spot) plan.suggest.start = { ...spot, z: 0 }
}

async function suggest(): Promise<void> {
  const { modelId } = project
  if (!modelId) return
  pick.cancel()
  const request = JSON.parse(JSON.stringify({ ...plan.suggest, noFly: plan.place.noFly }))
  const suggestion = await task.run((call) => api.plan.suggest({ modelId, request }, call))
  if (suggestion && modelId === project.modelId) plan.suggestion = suggestion
}

const rows = computed(() =>
  (plan.suggestion?.waypoints ?? []).map(({ z, legM, legClear, benefitShare }, index) => ({
    heading: String(index + 1),
    cells: [
      formatNumber(z),
      legClear ? formatNumber(legM) : `${formatNumber(legM)}, not clear`,
      formatPercent(benefitShare),
    ],
  })),
)
</script>

<template>
  <UiSection title="Flight" help="Finds where new measurements would most reduce the map’s uncertainty.">
    <UiNumber
      v-model="plan.suggest.count"
      label="Waypoints"
      help="How many places to stop and measure."
      integer
      :min="1"
      :max="200"
    />
    <UiFold title="Expert settings">
      <UiNumber
        v-model="plan.suggest.clearanceM"
        label="Clearance"
        unit="m"
        help="Kept from obstacles and slopes."
        :min="0"
        :max="200"
      />
      <template v-if="plan.suggest.start">
        <PositionFields v-model="plan.suggest.start" label="Start of the flight" />
        <UiButton @click="plan.suggest.start = null">Start anywhere</UiButton>
      </template>
      <UiButton v-else @click="pickStart">Set where the flight starts</UiButton>
    </UiFold>
  </UiSection>
  <AirspaceSection :model-value="plan.suggest" />
  <AnswerSection
    title="Waypoints in flying order"
    what="waypoints"
    :answer="plan.suggestion"
    :stale="plan.suggestionStale"
  >
    <p>{{ formatCount(rows.length, 'waypoint') }} over {{ formatLength(plan.suggestion?.lengthM ?? 0) }}</p>
    <DataTable label="Waypoints" :columns="['Order', 'Altitude [m]', 'Leg [m]', 'Benefit']" :rows />
  </AnswerSection>
  <RunButton class="panel-action" :task :icon="Route" @run="suggest">Suggest waypoints</RunButton>
</template>
