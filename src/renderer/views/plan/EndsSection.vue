<script setup lang="ts">
import { FileUp, MapPin, Pentagon, RadioTower } from '@lucide/vue'
import PositionFields from '../../map/PositionFields.vue'
import { usePlanStore } from '../../stores'
import { formatCount, formatQuantity, UiButton, UiFold, UiMenu, UiSection } from '../../ui'
import { usePlanInputs } from './inputs'
import ItemChip from './ItemChip.vue'
import PolygonList from './PolygonList.vue'

const [plan, inputs] = [usePlanStore(), usePlanInputs()]
const files = [
  { label: 'UE positions from a table…', run: inputs.loadUes },
  { label: 'Areas from GeoJSON…', run: () => inputs.loadPolygons('ueAreas') },
]
</script>

<template>
  <UiSection title="Base station">
    <template v-if="plan.place.base" #actions>
      <UiButton small variant="ghost" :icon="MapPin" @click="inputs.pickBase">Move</UiButton>
    </template>
    <UiFold v-if="plan.place.base" :title="`Position, ${formatQuantity(plan.place.base.z, 'm', 0)} above the ground`">
      <PositionFields v-model="plan.place.base" label="Base station" />
    </UiFold>
    <UiButton v-else :icon="RadioTower" @click="inputs.pickBase">Place the base station</UiButton>
  </UiSection>
  <UiSection title="UEs to serve">
    <ItemChip
      v-if="plan.place.ues.length > 0"
      :text="formatCount(plan.place.ues.length, 'UE')"
      remove-label="Remove every UE"
      @remove="plan.place.ues = []"
    />
    <PolygonList v-model="plan.place.ueAreas" noun="Area" />
    <div class="row">
      <UiButton class="grow" :icon="MapPin" @click="inputs.pickUes">Add UEs</UiButton>
      <UiButton class="grow" :icon="Pentagon" @click="inputs.draw('ueAreas', 'Click the corners of the area to serve')"
        >Draw an area</UiButton
      >
      <UiMenu :items="files"><UiButton :icon="FileUp" label="Load UEs from a file" /></UiMenu>
    </div>
  </UiSection>
</template>
