<script setup lang="ts">
import { UiNumber, UiSection } from '../ui'
import { useDraft } from './draft'

const draft = useDraft()
</script>

<template>
  <UiSection title="Radio">
    <UiNumber
      v-model="draft.options.txPowerDbm"
      label="Transmit power"
      unit="dBm"
      empty="Unknown"
      :min="-300"
      :max="150"
      hint="Per resource element, before beam gain: not EIRP."
    />
    <div class="columns">
      <UiNumber
        v-model="draft.options.sensitivityDbm"
        label="Sensitivity"
        unit="dBm"
        empty="None"
        :min="-300"
        :max="150"
        hint="Rows with no power then heard nothing."
      />
      <UiNumber
        v-model="draft.options.frequencyGhz"
        label="Frequency"
        unit="GHz"
        empty="Unknown"
        :min="0.001"
        hint="For the loss from terrain and buildings, and Fresnel zones."
      />
    </div>
  </UiSection>
</template>
