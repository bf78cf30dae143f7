<script setup lang="ts">
import { z } from 'zod'
import { usePlanStore } from '../../stores'
import { useSaved } from '../../stores/saved'
import { formatCount, UiButton, UiNotice, UiSegmented } from '../../ui'
import OriginDialog from '../export/OriginDialog.vue'
import FlightPanel from './FlightPanel.vue'
import PlacePanel from './PlacePanel.vue'

const QUESTIONS = [
  { value: 'place', label: 'Place relays' },
  { value: 'flight', label: 'Next flight' },
] as const

const plan = usePlanStore()
const question = useSaved({
  key: () => 'question',
  schema: z.enum(['place', 'flight']),
  initial: () => 'place' as const,
})
</script>

<template>
  <div class="plan">
    <UiSegmented v-model="question" class="questions" label="Question" :options="QUESTIONS" />
    <UiNotice v-if="plan.zonesElsewhere" class="zones" tone="warning">
      This plan lacks the {{ formatCount(plan.zonesElsewhere.zones.length, 'no-fly zone') }} of “{{
        plan.zonesElsewhere.name
      }}”.
      <template #actions
        ><UiButton small @click="plan.place.noFly = plan.zonesElsewhere.zones">Use here</UiButton></template
      >
    </UiNotice>
    <PlacePanel v-if="question === 'place'" />
    <FlightPanel v-else />
    <OriginDialog />
  </div>
</template>

<style scoped>
.questions,
.zones {
  margin: 10px 14px;
}
/* The button stays in reach, however far the form is scrolled. */
.plan :deep(.panel-action) {
  position: sticky;
  bottom: 0;
  padding: 10px 14px;
  border-top: 1px solid var(--border);
  background: var(--surface);
}
</style>
