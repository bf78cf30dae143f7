<script setup lang="ts">
import { computed } from 'vue'
import { DEFAULT_ANTENNA } from '../../core/radio/beams'
import { UiFold, UiNumber, UiSelect } from '../ui'
import ArrayFields, { type ArrayAntenna } from './ArrayFields.vue'
import { useDraft } from './draft'

const KINDS = [
  { value: 'default', label: 'The survey (not described)' },
  { value: 'array', label: 'Array' },
  { value: 'codebook', label: 'Codebook…' },
] as const
const UNDESCRIBED_HELP = 'An 8×8 array facing down is tried. Any other beams are learned from the survey.'
const FIRST_BEAMS = [
  { value: null, label: 'Detect' },
  { value: 0, label: '0' },
  { value: 1, label: '1' },
] as const

const draft = useDraft()
const kind = computed(() => {
  if (draft.fileOf('codebook')) return 'codebook'
  return KINDS.find(({ value }) => value === draft.options.antenna?.kind)?.value ?? 'default'
})
const array = computed(() => (kind.value === 'array' ? (draft.options.antenna as ArrayAntenna) : null))

function choose(next: (typeof KINDS)[number]['value']): void {
  if (next === 'codebook') return void draft.pick(next)
  draft.remove('codebook')
  draft.options.antenna = next === 'array' ? structuredClone(DEFAULT_ANTENNA) : null
}
</script>

<template>
  <UiFold title="Antenna">
    <UiSelect
      label="Beams from"
      :options="KINDS"
      :hint="kind === 'default' ? UNDESCRIBED_HELP : undefined"
      :model-value="kind"
      @update:model-value="choose"
    />
    <ArrayFields v-if="array" :model-value="array" />
    <div class="columns">
      <UiNumber v-model="draft.options.headingDeg" label="Heading" unit="°" hint="Added to every yaw." />
      <UiSelect
        v-model="draft.options.firstBeam"
        label="First beam"
        :options="FIRST_BEAMS"
        hint="Its number in the file."
      />
    </div>
  </UiFold>
</template>
