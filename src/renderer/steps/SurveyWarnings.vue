<script setup lang="ts">
import { api, type SurveySummary } from '../api'
import { inAppWords } from '../import/wording'
import { attempt } from '../shell/project-actions'
import { UiButton, UiNotice, UiWarnings } from '../ui'

const { survey } = defineProps<{ survey: SurveySummary }>()

function simulateAgain(id: string): void {
  void attempt('Simulating', (call) => api.scenarios.simulate({ id, replaceId: survey.id }, call))
}
</script>

<template>
  <template v-if="survey.stale">
    <UiNotice tone="warning">Stale. {{ survey.stale }}</UiNotice>
    <UiButton v-if="survey.scenarioId" @click="simulateAgain(survey.scenarioId)">Simulate again</UiButton>
  </template>
  <UiWarnings :texts="(survey.account?.warnings ?? []).map((warning) => inAppWords(warning))" />
</template>
