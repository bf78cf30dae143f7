<script setup lang="ts">
import { Crosshair } from '@lucide/vue'
import { computed } from 'vue'
import { warningsFor } from '../../../core/plan/relays/cautions'
import { SCORE_QUANTITIES, usualScoreFor } from '../../../core/plan/types'
import { verdictText } from '../../../core/present/plan-text'
import { api } from '../../api'
import { useLayersStore, usePickStore, usePlanStore, useProjectStore, useTask } from '../../stores'
import RunButton from '../common/RunButton.vue'
import AirspaceSection from './AirspaceSection.vue'
import AnswerSection from './AnswerSection.vue'
import CandidateList from './CandidateList.vue'
import EndsSection from './EndsSection.vue'
import RelayCounts from './RelayCounts.vue'
import ScoreSection from './ScoreSection.vue'
import VerdictDialog from './VerdictDialog.vue'

const [plan, project, pick, layers] = [usePlanStore(), useProjectStore(), usePickStore(), useLayersStore()]
const task = useTask('Placing the relay')

const blocker = computed(() => {
  if (!plan.place.base) return 'Place the base station first.'
  return plan.place.ues.length + plan.place.ueAreas.length === 0 ? 'Add a UE or an area to serve first.' : null
})

async function place(): Promise<void> {
  const { modelId } = project
  if (!modelId) return
  pick.cancel()
  const request = JSON.parse(JSON.stringify(plan.place))
  const placement = await task.run((call) => api.plan.place({ modelId, request }, call))
  if (placement) layers.surface = 'score'
}

function setRelays(count: number): void {
  const { relays, score } = plan.place
  // A score that the user chose stays.
  if (score === usualScoreFor(relays)) plan.place.score = usualScoreFor(count)
  plan.place.relays = count
}
</script>

<template>
  <AnswerSection
    title="Best positions"
    :hint="`Ranked by: ${SCORE_QUANTITIES[(plan.placement?.request ?? plan.place).score].label}. A hop has its margin over the threshold, and how likely it is to reach it. Choose a candidate to see its routes.`"
    what="placement"
    :task
    :warnings="plan.placement && plan.candidate ? warningsFor(plan.placement, plan.candidate) : null"
    :stale="plan.placementStale"
    :has-route="!!plan.candidate?.relays.every(({ route }) => route)"
  >
    <template v-if="plan.placement && plan.candidate" #summary>{{
      verdictText(plan.placement, plan.candidate)
    }}</template>
    <template v-if="plan.placement && plan.candidate">
      <CandidateList :placement="plan.placement" />
      <VerdictDialog :placement="plan.placement" :candidate="plan.candidate" />
    </template>
  </AnswerSection>
  <RelayCounts v-if="plan.placement" :placement="plan.placement" @choose="(setRelays($event), place())" />
  <EndsSection />
  <ScoreSection @relays="setRelays" />
  <AirspaceSection :model-value="plan.place" usual-start="at the base station" />
  <RunButton class="panel-action" :task :icon="Crosshair" :blocker @run="place">Find the best positions</RunButton>
</template>
