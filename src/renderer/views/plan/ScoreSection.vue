<script setup lang="ts">
import { MAX_RELAYS, PLACEMENT_SCORES, SCORE_QUANTITIES } from '../../../core/plan/types'
import { usePlanStore } from '../../stores'
import { UiFold, UiNumber, UiSection, UiSelect } from '../../ui'

const SCORES = PLACEMENT_SCORES.map((value) => ({ value, label: SCORE_QUANTITIES[value].label }))

defineEmits<{ relays: [count: number] }>()

const plan = usePlanStore()
</script>

<template>
  <UiSection title="Service">
    <div class="columns">
      <UiNumber
        :model-value="plan.place.relays"
        label="Relays"
        hint="How many fly together, each with its own hop to the base."
        integer
        :min="1"
        :max="MAX_RELAYS"
        @update:model-value="$emit('relays', $event)"
      />
      <UiNumber
        v-model="plan.place.thresholdDbm"
        label="RSRP threshold"
        unit="dBm"
        hint="The least that each hop needs."
        :min="-250"
        :max="100"
      />
    </div>
    <UiSelect
      v-model="plan.place.score"
      label="Rank by"
      :options="SCORES"
      :hint="SCORE_QUANTITIES[plan.place.score].help"
    />
    <template v-if="plan.place.score === 'rate'">
      <div class="columns">
        <UiNumber
          v-model="plan.place.budget.totalPowerDbm"
          label="Total power"
          unit="dBm"
          hint="Over the whole band."
          :min="-50"
          :max="100"
        />
        <UiNumber
          v-model="plan.place.budget.bandwidthMhz"
          label="Bandwidth"
          unit="MHz"
          hint="Of each hop."
          :min="0.001"
          :max="10000"
          :step="10"
        />
      </div>
      <div class="columns">
        <UiNumber
          v-model="plan.place.budget.noiseFigureDb"
          label="Noise figure"
          unit="dB"
          hint="Of the receivers."
          :min="0"
          :max="50"
        />
        <UiNumber
          v-model="plan.place.budget.otherGainDb"
          label="Other gain"
          unit="dB"
          hint="Far antenna, less losses."
          :min="-100"
          :max="100"
        />
      </div>
    </template>
    <UiFold title="More settings">
      <div class="columns">
        <UiNumber
          v-model="plan.place.hoverToleranceM"
          label="Hover tolerance"
          unit="m"
          hint="Scores average over this drift."
          :min="0"
          :max="100"
        />
        <UiNumber
          v-model="plan.place.separationM"
          label="Separation"
          unit="m"
          hint="The least distance between two relays, over the ground."
          :min="1"
          :max="10000"
          :step="5"
        />
      </div>
      <div class="columns">
        <UiNumber
          v-model="plan.place.ueHeightM"
          label="UE height"
          unit="m"
          hint="Of areas and new UEs."
          :min="0"
          :max="1000"
          :step="0.5"
        />
        <UiNumber
          v-model="plan.place.candidates"
          label="Candidates"
          hint="How many different options to list."
          integer
          :min="1"
          :max="20"
        />
      </div>
      <UiNumber
        v-model="plan.place.targetPercent"
        label="Share to serve"
        unit="%"
        hint="What the relays needed are counted for."
        :min="1"
        :max="100"
        :step="5"
      />
    </UiFold>
  </UiSection>
</template>
