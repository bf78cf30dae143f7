<script setup lang="ts">
import { UiButton, UiSection, UiSelect } from '../ui'
import { useDraft } from './draft'
import FlightClock from './FlightClock.vue'

const SOURCES = [
  { value: false, label: 'Columns of the file' },
  { value: true, label: 'Flight log: a drone carried it' },
]

const draft = useDraft()

function choose(flies: boolean): void {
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
      :model-value="draft.options.flightEnd === 'rx'"
      @update:model-value="choose"
    />
    <template v-if="draft.options.flightEnd === 'rx'">
      <UiButton v-if="!draft.fileOf('flight-log')" @click="draft.pick('flight-log')">Choose a flight log…</UiButton>
      <FlightClock />
    </template>
  </UiSection>
</template>
