<script setup lang="ts">
import { FileUp, MapPin, Pentagon } from '@lucide/vue'
import { computed } from 'vue'
import { USUAL_SPEED_MPS, type AirspaceRequest } from '../../../core/plan/types'
import PositionFields from '../../map/PositionFields.vue'
import { usePickStore, usePlanStore, useProjectStore } from '../../stores'
import { formatNumber, UiButton, UiFold, UiNumber, UiSection } from '../../ui'
import { usePlanInputs } from './inputs'
import PolygonList from './PolygonList.vue'

defineProps<{ /** Where it takes off unless told. */ usualStart: string }>()
/** Each question has its own altitudes, but the no-fly zones hold for both. */
const form = defineModel<AirspaceRequest>({ required: true })

const [plan, project, inputs] = [usePlanStore(), useProjectStore(), usePlanInputs()]
const flown = computed(() => project.survey?.sites[project.survey.sites.highEnd])
const asSurveyed = (altitudeM?: number): string =>
  altitudeM === undefined ? 'Automatic' : `${formatNumber(altitudeM)}, as surveyed`

async function pickStart(): Promise<void> {
  const spot = await usePickStore().point('Click where the UAV takes off')
  if (spot) form.value.start = { ...spot, z: 0 }
}
</script>

<template>
  <UiSection title="Where it may fly" hint="Altitudes are above the ground.">
    <div class="columns">
      <UiNumber
        v-model="form.minAltitudeM"
        label="Lowest altitude"
        unit="m"
        :empty="asSurveyed(flown?.lowM)"
        :min="0"
        :max="20000"
        :step="5"
      />
      <UiNumber
        v-model="form.maxAltitudeM"
        label="Highest altitude"
        unit="m"
        :empty="asSurveyed(flown?.highM)"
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
    <UiFold title="Take-off, speed and clearance">
      <template v-if="form.start">
        <PositionFields v-model="form.start" label="Take-off" />
        <UiButton @click="form.start = null">Take off {{ usualStart }}</UiButton>
      </template>
      <UiButton v-else :icon="MapPin" :title="`It is now ${usualStart}.`" @click="pickStart">Set the take-off</UiButton>
      <div class="columns">
        <UiNumber
          v-model="form.speedMps"
          label="Speed"
          unit="m/s"
          :hint="`Over the ground. Left empty, a mission keeps the autopilot’s own, and times are for ${USUAL_SPEED_MPS} m/s.`"
          :empty="String(USUAL_SPEED_MPS)"
          :min="0.1"
          :max="100"
        />
        <UiNumber
          v-model="form.clearanceM"
          label="Clearance"
          unit="m"
          hint="Kept from obstacles and slopes, at each stop and all along the route."
          :min="0"
          :max="200"
        />
      </div>
    </UiFold>
  </UiSection>
</template>
