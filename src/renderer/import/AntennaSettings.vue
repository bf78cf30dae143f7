<script setup lang="ts">
import { computed } from 'vue'
import { DEFAULT_ANTENNA } from '../../core/radio/beams'
import type { Antenna, Mounting } from '../../core/radio/types'
import { UiFold, UiNumber, UiSelect } from '../ui'
import { useDraft } from './draft'

type ArrayAntenna = Extract<Antenna, { kind: 'array' }>

const KINDS = [
  { value: 'default', label: 'The survey (not described)' },
  { value: 'array', label: 'Array' },
  { value: 'codebook', label: 'Codebook…' },
] as const
const UNDESCRIBED_HELP = 'An 8×8 array facing down is tried. Any other beams are learned from the survey.'
const MOUNTINGS = [
  { value: 'down', label: 'Facing down' },
  { value: 'tilted', label: 'Upright' },
] as const
const ELEMENTS = [
  { value: 'isotropic', label: 'Isotropic' },
  { value: 'tr38901', label: 'TR 38.901' },
] as const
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

const mountingOf = (next: Mounting['kind']): Mounting =>
  next === 'down' ? { kind: next } : { kind: next, azimuthDeg: 0, downtiltDeg: 0 }
</script>

<template>
  <UiFold title="Antenna">
    <UiSelect
      label="Beams from"
      :options="KINDS"
      :help="kind === 'default' ? UNDESCRIBED_HELP : undefined"
      :model-value="kind"
      @update:model-value="choose"
    />
    <template v-if="array">
      <div class="columns">
        <UiNumber
          v-model="array.columns"
          label="Array columns"
          integer
          :min="1"
          :max="Math.floor(1024 / array.rows)"
          help="Elements across."
        />
        <UiNumber
          v-model="array.rows"
          label="Array rows"
          integer
          :min="1"
          :max="Math.floor(1024 / array.columns)"
          help="Elements along."
        />
      </div>
      <div class="columns">
        <UiSelect
          label="Mounting"
          :options="MOUNTINGS"
          :model-value="array.mounting.kind"
          @update:model-value="array.mounting = mountingOf($event)"
        />
        <UiSelect v-model="array.element" label="Element pattern" :options="ELEMENTS" />
      </div>
      <div v-if="array.mounting.kind === 'tilted'" class="columns">
        <UiNumber v-model="array.mounting.azimuthDeg" label="Azimuth" unit="°" help="From true north." />
        <UiNumber
          v-model="array.mounting.downtiltDeg"
          label="Downtilt"
          unit="°"
          :min="-90"
          :max="90"
          help="Below the horizon."
        />
      </div>
    </template>
    <div class="columns">
      <UiNumber v-model="draft.options.headingDeg" label="Heading" unit="°" help="Added to every yaw." />
      <UiSelect
        v-model="draft.options.firstBeam"
        label="First beam"
        :options="FIRST_BEAMS"
        help="Its number in the file."
      />
    </div>
  </UiFold>
</template>
