<script setup lang="ts">
import { Crosshair } from '@lucide/vue'
import { computed } from 'vue'
import { api } from '../../api'
import { usePickStore, usePlanStore, useProjectStore, useTask } from '../../stores'
import RunButton from '../common/RunButton.vue'
import AirspaceSection from './AirspaceSection.vue'
import AnswerSection from './AnswerSection.vue'
import CandidateList from './CandidateList.vue'
import EndsSection from './EndsSection.vue'
import ScoreSection from './ScoreSection.vue'

const [plan, project, pick] = [usePlanStore(), useProjectStore(), usePickStore()]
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
  if (placement && modelId === project.modelId) plan.placement = placement
}
</script>

<template>
  <EndsSection />
  <AirspaceSection :model-value="plan.place" />
  <ScoreSection />
  <AnswerSection title="Best positions" what="placement" :answer="plan.placement" :stale="plan.placementStale">
    <CandidateList v-if="plan.placement" :placement="plan.placement" />
  </AnswerSection>
  <RunButton class="panel-action" :task :icon="Crosshair" :blocker @run="place">Find the best positions</RunButton>
</template>
