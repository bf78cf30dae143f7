<script setup lang="ts">
import type { Antenna, Mounting } from '../../core/radio/types'
import { UiNumber, UiSelect } from '../ui'

export type ArrayAntenna = Extract<Antenna, { kind: 'array' }>

const array = defineModel<ArrayAntenna>({ required: true })

const MOUNTINGS = [
  { value: 'down', label: 'Facing down' },
  { value: 'tilted', label: 'Upright' },
] as const
const ELEMENTS = [
  { value: 'isotropic', label: 'Isotropic' },
  { value: 'tr38901', label: 'TR 38.901' },
] as const

const mountingOf = (next: Mounting['kind']): Mounting =>
  next === 'down' ? { kind: next } : { kind: next, azimuthDeg: 0, downtiltDeg: 0 }
</script>

<template>
  <div class="columns">
    <UiNumber
      v-model="array.columns"
      label="Array columns"
      integer
      :min="1"
      :max="Math.floor(1024 / array.rows)"
      hint="Elements across."
    />
    <UiNumber
      v-model="array.rows"
      label="Array rows"
      integer
      :min="1"
      :max="Math.floor(1024 / array.columns)"
      hint="Elements along."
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
    <UiNumber v-model="array.mounting.azimuthDeg" label="Azimuth" unit="°" hint="From true north." />
    <UiNumber
      v-model="array.mounting.downtiltDeg"
      label="Downtilt"
      unit="°"
      :min="-90"
      :max="90"
      hint="Below the horizon."
    />
  </div>
</template>
