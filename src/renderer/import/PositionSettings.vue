<script setup lang="ts">
import { UiFold, UiNumber, UiSwitch, UiText } from '../ui'
import { useDraft } from './draft'

const draft = useDraft()
const metres = { unit: 'm', min: -10_000, max: 10_000 }
</script>

<template>
  <UiFold title="Positions and heights">
    <UiText
      label="Coordinate system"
      placeholder="Local metres"
      help="Of x and y columns, such as EPSG:32633, or a PROJ string."
      :model-value="draft.options.crs ?? ''"
      @update:model-value="draft.options.crs = $event.trim() || null"
    />
    <div class="columns">
      <UiNumber
        v-model="draft.options.rxHeightM"
        v-bind="metres"
        label="UE height"
        empty="From file"
        help="Above ground."
      />
      <UiNumber
        v-model="draft.options.txHeightM"
        v-bind="metres"
        label="Transmitter height"
        empty="From file"
        help="Above ground."
      />
    </div>
    <div class="columns">
      <UiNumber v-model="draft.options.rxOffsetM" v-bind="metres" label="UE offset" help="Added to its heights." />
      <UiNumber
        v-model="draft.options.txOffsetM"
        v-bind="metres"
        label="Transmitter offset"
        help="Added to its heights."
      />
    </div>
    <UiSwitch
      v-model="draft.options.averageRepeats"
      label="Average samples at one spot"
      help="So that hovering doesn’t outvote the route."
    />
  </UiFold>
</template>
