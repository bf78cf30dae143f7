<script setup lang="ts">
import { Check, FileArchive, Globe, Map as MapIcon, Settings } from '@lucide/vue'
import { computed, h } from 'vue'
import { api, appState } from '../api'
import { addBaseMaps } from '../shell/add-files'
import { attempt, choose } from '../shell/project-actions'
import { UiButton, UiMenu, type MenuItem } from '../ui'
import { baseMap, isAwake, openDialog } from './state'

/** Keeps the names in line with the one that has the tick. */
const NO_TICK = (): unknown => h('span', { style: 'width: 14px' })

async function show(id: string | null): Promise<void> {
  isAwake.value = true
  await attempt('Choosing the base map', () => api.baseMaps.choose({ id }))
}

const items = computed((): MenuItem[] => [
  ...[{ id: null, name: 'No base map' }, ...appState.value.network.baseMaps].map(({ id, name }) => ({
    label: name,
    icon: id === (baseMap.value?.id ?? null) ? Check : NO_TICK,
    run: () => show(id),
  })),
  { label: 'Add a tile server…', icon: Globe, separated: true, run: () => (openDialog.value = 'server') },
  { label: 'Add a PMTiles file…', icon: FileArchive, run: () => choose('tiles').then(addBaseMaps) },
  { label: 'Network settings…', icon: Settings, separated: true, run: () => (openDialog.value = 'settings') },
])
</script>

<template>
  <div class="floating picker">
    <UiMenu :items>
      <UiButton variant="ghost" :icon="MapIcon" label="Base map">
        <template v-if="!baseMap" #default>Base map</template>
      </UiButton>
    </UiMenu>
  </div>
</template>

<style scoped>
.picker {
  display: grid;
  flex: none;
}
</style>
