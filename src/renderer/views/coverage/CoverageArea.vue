<script setup lang="ts">
import { Pentagon } from '@lucide/vue'
import type { MapRequest } from '../../../core/plan/maps/types'
import { usePickStore } from '../../stores'
import { UiButton, UiSwitch } from '../../ui'
import PolygonList from '../plan/PolygonList.vue'

const request = defineModel<MapRequest>({ required: true })
const pick = usePickStore()

async function draw(): Promise<void> {
  const area = await pick.polygon('Outline the area to count')
  if (area) request.value.areas.push(area)
}
</script>

<template>
  <div class="row">
    <UiSwitch v-model="request.outdoorOnly" class="grow" label="Outdoors only" />
    <UiButton small :icon="Pentagon" @click="draw">Draw an area</UiButton>
  </div>
  <PolygonList v-model="request.areas" noun="Area" />
</template>
