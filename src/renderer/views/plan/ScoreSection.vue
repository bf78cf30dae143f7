<script setup lang="ts">
import { PLACEMENT_SCORES, SCORE_QUANTITIES } from '../../../core/plan/types'
import { usePlanStore } from '../../stores'
import { UiFold, UiNumber, UiSection, UiSelect } from '../../ui'

const SCORES = PLACEMENT_SCORES.map((value) => ({ value, label: SCORE_QUANTITIES[value].label }))

const plan = usePlanStore()
</script>

<template>
  <UiSection title="What to rank by">
    <UiSelect
      v-model="plan.place.score"
      label="Score"
      hide-label
      :options="SCORES"
      :help="SCORE_QUANTITIES[plan.place.score].help"
    />
    <UiNumber
      v-if="plan.place.score === 'coverage'"
      v-model="plan.place.thresholdDbm"
      label="RSRP threshold"
      unit="dBm"
      help="The least that a hop needs."
      :min="-250"
      :max="100"
    />
    <template v-if="plan.place.score === 'rate'">
      <div class="columns">
        <UiNumber
          v-model="plan.place.budget.totalPowerDbm"
          label="Total power"
          unit="dBm"
          help="Over the whole band."
          :min="-50"
          :max="100"
        />
        <UiNumber
          v-model="plan.place.budget.bandwidthMhz"
          label="Bandwidth"
          unit="MHz"
          help="Of each hop."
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
          help="Of the receivers."
          :min="0"
          :max="50"
        />
        <UiNumber
          v-model="plan.place.budget.otherGainDb"
          label="Other gain"
          unit="dB"
          help="Far antenna, less losses."
          :min="-100"
          :max="100"
        />
      </div>
    </template>
    <UiFold title="Expert settings">
      <div class="columns">
        <UiNumber
          v-model="plan.place.hoverToleranceM"
          label="Hover tolerance"
          unit="m"
          help="Scores average over this drift."
          :min="0"
          :max="100"
        />
        <UiNumber
          v-model="plan.place.clearanceM"
          label="Clearance"
          unit="m"
          help="Kept from obstacles and slopes."
          :min="0"
          :max="200"
        />
      </div>
      <div class="columns">
        <UiNumber
          v-model="plan.place.ueHeightM"
          label="UE height"
          unit="m"
          help="Of areas and new UEs."
          :min="0"
          :max="1000"
          :step="0.5"
        />
        <UiNumber
          v-model="plan.place.candidates"
          label="Candidates"
          help="Distinct positions to list."
          integer
          :min="1"
          :max="20"
        />
      </div>
    </UiFold>
  </UiSection>
</template>
