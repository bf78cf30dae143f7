<script setup lang="ts">
import { UiButton, UiSection, UiSelect } from '../ui'
import { useDraft } from './draft'
import FlightClock from './FlightClock.vue'

const SOURCES = [
  { value: 'columns', label: 'Columns of the file' },
  { value: 'flight-log', label: 'Flight log: a drone carried it' },
]

const draft = useDraft()

function choose(source: string): void {
  const flies = source === 'flight-log'
  if (!flies) draft.remove('flight-log')
  draft.options.flightEnd = flies ? 'rx' : null
}
</script>

<template>
  <UiSection title="UE">
    <UiSelect
      label="UE position from"
      hide-label
      :options="SOURCES"
      :model-value="draft.options.flightEnd === 'rx' ? 'flight-log' : 'columns'"
      @update:model-value="choose"
    />
    <template v-if="draft.options.flightEnd === 'rx'">
      <UiButton v-if="!draft.fileOf('flight-log')" @click="draft.pick('flight-log')">Choose a flight log…</UiButton>
      <FlightClock />
    </template>
  </UiSection>
</template>
