<script setup lang="ts">
import { Building2, CloudDownload, MountainSnow } from '@lucide/vue'
import { computed } from 'vue'
import { lengthText } from '../../core/common/text'
import type { BuildingsSummary, TerrainSummary } from '../api'
import { openDialog } from '../basemap/state'
import { bringHere, chooseGround } from '../shell/add-files'
import { useLayersStore, useProjectStore } from '../stores'
import { formatCount, formatNumber, UiButton, UiNotice, UiSection } from '../ui'
import ItemList from './ItemList.vue'

const [project, layers] = [useProjectStore(), useLayersStore()]

/** The newest of each kind that the ground on the map has none of. */
const elsewhere = computed(() =>
  [
    layers.terrainItem ? undefined : project.summary.terrains.at(-1),
    layers.knownBuildings ? undefined : project.summary.buildings.at(-1),
  ].filter((item) => item !== undefined),
)

const terrainDetail = ({ lowestM, highestM, sourceCellM }: TerrainSummary): string =>
  `${formatNumber(Math.round(lowestM))} to ${formatNumber(Math.round(highestM))} m · ${lengthText(sourceCellM)} pixels`
const buildingsDetail = ({ count }: BuildingsSummary): string => formatCount(count, 'footprint')
</script>

<template>
  <UiSection title="Ground" hint="Terrain and buildings, with or without a survey.">
    <ItemList
      kind="terrains"
      label="Terrain files"
      :items="project.summary.terrains"
      :active-id="layers.terrainItem?.id ?? null"
      :detail-of="terrainDetail"
      @choose="layers.visible.terrain = true"
    />
    <UiNotice v-for="warning in layers.terrainItem?.warnings" :key="warning" tone="warning">{{ warning }}</UiNotice>
    <ItemList
      kind="buildings"
      label="Building files"
      :items="project.summary.buildings"
      :active-id="layers.knownBuildings?.id ?? null"
      :detail-of="buildingsDetail"
      @choose="layers.visible.buildings = true"
    />
    <UiNotice v-for="{ id, name } in elsewhere" :key="id">
      “{{ name }}” was added for other ground.
      <template #actions><UiButton small @click="bringHere([id])">Use here</UiButton></template>
    </UiNotice>
    <UiButton :icon="CloudDownload" @click="openDialog = 'ground'">Get terrain and buildings…</UiButton>
    <div class="row">
      <UiButton class="grow" :icon="MountainSnow" @click="chooseGround('terrain')">Terrain…</UiButton>
      <UiButton class="grow" :icon="Building2" @click="chooseGround('buildings')">Buildings…</UiButton>
    </div>
  </UiSection>
</template>
