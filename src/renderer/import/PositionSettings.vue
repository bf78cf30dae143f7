<script setup lang="ts">
import type { ImportOptions } from '../../core/survey/options'
import { type Choice, UiFold, UiNumber, UiSelect, UiSwitch, UiText } from '../ui'
import { useDraft } from './draft'

const draft = useDraft()
const metres = { unit: 'm', min: -10_000, max: 10_000 }
const AXES: Choice<ImportOptions['axes']>[] = [
  { value: null, label: 'Detect' },
  { value: 'en', label: 'x is the easting' },
  { value: 'ne', label: 'x is the northing' },
]
const DATUMS: Choice<ImportOptions['txDatum']>[] = [
  { value: null, label: 'Detect' },
  { value: 'ground', label: 'Ground' },
  { value: 'take-off', label: 'Take-off' },
  { value: 'sea', label: 'Sea level' },
]
</script>

<template>
  <UiFold title="Positions and heights">
    <UiText
      label="Coordinate system"
      placeholder="Local metres"
      hint="Of x and y columns, such as EPSG:32633, or a PROJ string."
      :model-value="draft.options.crs ?? ''"
      @update:model-value="draft.options.crs = $event.trim() || null"
    />
    <UiSelect v-model="draft.options.axes" label="Axes" :options="AXES" />
    <div class="columns">
      <UiSelect v-model="draft.options.rxDatum" label="UE datum" :options="DATUMS" />
      <UiSelect v-model="draft.options.txDatum" label="Transmitter datum" :options="DATUMS" />
    </div>
    <div class="columns">
      <UiNumber
        v-model="draft.options.rxHeightM"
        v-bind="metres"
        label="UE height"
        empty="From file"
        hint="Above ground."
      />
      <UiNumber
        v-model="draft.options.txHeightM"
        v-bind="metres"
        label="Transmitter height"
        empty="From file"
        hint="Above ground."
      />
    </div>
    <div class="columns">
      <UiNumber v-model="draft.options.rxOffsetM" v-bind="metres" label="UE offset" hint="Added to its heights." />
      <UiNumber
        v-model="draft.options.txOffsetM"
        v-bind="metres"
        label="Transmitter offset"
        hint="Added to its heights."
      />
    </div>
    <UiSwitch
      v-model="draft.options.averageRepeats"
      label="Average samples at one spot"
      hint="So that hovering doesn’t outvote the route."
    />
  </UiFold>
</template>
