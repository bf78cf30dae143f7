<script setup lang="ts">
import type { Service } from '../../../core/plan/maps/service'
import { UiNumber } from '../../ui'

defineProps<{ assumptions?: string }>()
const service = defineModel<Service>({ required: true })
</script>

<template>
  <div class="stack" role="group" aria-label="Assumptions">
    <div class="columns">
      <UiNumber v-model="service.bandwidthMhz" label="Bandwidth" unit="MHz" :min="0.001" :max="10_000" />
      <UiNumber v-model="service.subcarrierKhz" label="Subcarrier" unit="kHz" :min="0.001" :max="1e7" />
    </div>
    <div class="columns">
      <UiNumber v-model="service.noiseFigureDb" label="Noise figure" unit="dB" :min="0" :max="50" />
      <UiNumber
        label="Load"
        unit="%"
        :min="0"
        :max="100"
        :step="10"
        :model-value="100 * service.load"
        @update:model-value="service.load = $event / 100"
      />
    </div>
    <p class="help">{{ assumptions }}</p>
  </div>
</template>
