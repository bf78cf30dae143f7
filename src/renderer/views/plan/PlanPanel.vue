<script setup lang="ts">
import { z } from 'zod'
import { useSaved } from '../../stores/saved'
import { UiSegmented } from '../../ui'
import OriginDialog from '../export/OriginDialog.vue'
import FlightPanel from './FlightPanel.vue'
import PlacePanel from './PlacePanel.vue'

const QUESTIONS = [
  { value: 'place', label: 'Place relays' },
  { value: 'flight', label: 'Next flight' },
] as const

const question = useSaved({
  key: () => 'question',
  schema: z.enum(['place', 'flight']),
  initial: () => 'place' as const,
})
</script>

<template>
  <div class="plan">
    <UiSegmented v-model="question" class="questions" label="Question" :options="QUESTIONS" />
    <PlacePanel v-if="question === 'place'" />
    <FlightPanel v-else />
    <OriginDialog />
  </div>
</template>

<style scoped>
.questions {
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
