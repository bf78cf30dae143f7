<script setup lang="ts">
import { FileUp, Pentagon } from '@lucide/vue'
import { computed } from 'vue'
import type { AirspaceRequest } from '../../../core/plan/types'
import { usePlanStore, useProjectStore } from '../../stores'
import { formatNumber, UiButton, UiNumber, UiSection } from '../../ui'
import { usePlanInputs } from './inputs'
import PolygonList from './PolygonList.vue'

/** Each question has its own altitudes, but the no-fly zones hold for both. */
const form = defineModel<AirspaceRequest>({ required: true })

const [plan, project, inputs] = [usePlanStore(), useProjectStore(), usePlanInputs()]
const flown = computed(() => project.survey?.sites[project.survey.sites.highEnd])
const asFlown = (altitudeM?: number): string =>
  altitudeM === undefined ? 'Automatic' : `${formatNumber(altitudeM)}, as flown`
</script>

<template>
  <UiSection title="Where it may fly" help="Altitudes are above the ground.">
    <div class="columns">
      <UiNumber
        v-model="form.minAltitudeM"
        label="Lowest altitude"
        unit="m"
        :empty="asFlown(flown?.lowM)"
        :min="0"
        :max="20000"
        :step="5"
      />
      <UiNumber
        v-model="form.maxAltitudeM"
        label="Highest altitude"
        unit="m"
        :empty="asFlown(flown?.highM)"
        :min="0"
        :max="20000"
        :step="5"
      />
    </div>
    <PolygonList v-model="plan.place.noFly" noun="No-fly zone" />
    <div class="row">
      <UiButton class="grow" :icon="Pentagon" @click="inputs.draw('noFly', 'Click the corners of the no-fly zone')"
        >Draw a no-fly zone</UiButton
      >
      <UiButton :icon="FileUp" label="Load no-fly zones from GeoJSON" @click="inputs.loadPolygons('noFly')" />
    </div>
  </UiSection>
</template>
