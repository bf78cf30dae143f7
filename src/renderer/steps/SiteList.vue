<script setup lang="ts">
import { Plus, RadioTower, X } from '@lucide/vue'
import { computed } from 'vue'
import { MAX_SITES, type Site } from '../../core/plan/maps/types'
import { useMapStore, usePickStore, useProjectStore } from '../stores'
import { formatNumber, formatQuantity, UiButton, UiMenu, UiSection, type MenuItem } from '../ui'

const { sites } = defineProps<{ sites: Site[] }>()

const [project, map, pick] = [useProjectStore(), useMapStore(), usePickStore()]
const noun = computed(() => (map.overSky ? 'UE' : map.siteNoun.toLowerCase()))
const selected = computed(() =>
  map.selection.kind === 'site' && map.selection.index < sites.length ? map.selection.index : 0,
)

const surveyedItems = computed((): MenuItem[] => {
  const surveyed = (map.request && project.survey?.sites[map.request.fixed].sites) ?? []
  if (surveyed.length === 0) return []
  const all = { label: `Use all ${formatNumber(surveyed.length)} at once`, run: () => map.setSites(surveyed) }
  const each = surveyed.map((site, index) => ({
    label: `${site.name ?? `Position ${index + 1}`}, ${formatQuantity(site.z, 'm', 0)}`,
    separated: index === 0 && surveyed.length > 1,
    run: () => map.setSites(sites.map((old, at) => (at === selected.value ? site : old))),
  }))
  return surveyed.length > 1 ? [all, ...each] : each
})

async function add(): Promise<void> {
  const spot = await pick.point(`Click where the new ${noun.value} goes`)
  if (spot) map.addSite({ ...spot, z: sites[selected.value].z })
}

const keepOne = (): unknown => map.setSites([sites[selected.value]])
</script>

<template>
  <UiSection :title="`${map.siteNoun}s`" hint="With several, each pixel shows its best server.">
    <ul class="plain-list sites" :aria-label="`${map.siteNoun}s`">
      <li v-for="(site, index) in sites" :key="index" :class="['row', { active: index === selected }]">
        <button type="button" class="row grow" @click="map.selection = { kind: 'site', index }">
          <span class="help numeric">{{ index + 1 }}</span>
          <span class="grow truncate">{{ map.siteName(index) }}</span>
          <span class="help numeric">{{ formatQuantity(site.z, 'm') }}</span>
        </button>
        <UiButton
          v-if="sites.length > 1"
          small
          variant="ghost"
          :icon="X"
          :label="`Remove ${map.siteName(index)}`"
          @click="map.removeSite(index)"
        />
      </li>
    </ul>
    <div class="row actions">
      <UiButton small :icon="Plus" :disabled="sites.length >= MAX_SITES" @click="add">Add {{ noun }}</UiButton>
      <UiMenu v-if="surveyedItems.length > 0" :items="surveyedItems" align="start">
        <UiButton small :icon="RadioTower">From the survey</UiButton>
      </UiMenu>
      <UiButton v-if="sites.length > 2" small @click="keepOne">Keep only the selected</UiButton>
    </div>
  </UiSection>
</template>

<style scoped>
.sites {
  max-height: 140px;
  overflow-y: auto;
}
li {
  gap: 0;
  border-radius: var(--radius);
}
li.active {
  background: var(--accent-soft);
}
li > .grow {
  height: 28px;
  padding: 0 8px;
  border: 0;
  border-radius: var(--radius);
  outline-offset: -2px;
  background: none;
  text-align: left;
  cursor: pointer;
}
.actions {
  flex-wrap: wrap;
  gap: 6px;
}
</style>
