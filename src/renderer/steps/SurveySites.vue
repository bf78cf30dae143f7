<script setup lang="ts">
import { ListPlus, LocateFixed, Plus } from '@lucide/vue'
import { computed } from 'vue'
import { USUAL_SITE_HEIGHT_M } from '../../core/radio/sites'
import { api, type SurveySummary } from '../api'
import { attempt, choose } from '../shell/project-actions'
import { usePickStore, useProjectStore, useShellStore, useTask } from '../stores'
import { type ShownSite, useSitesStore } from '../stores/sites'
import { formatCount, formatLength, formatNumber, UiBadge, UiButton, UiNotice, UiSection } from '../ui'
import SiteForm from './SiteForm.vue'

const { survey } = defineProps<{ survey: SurveySummary }>()

const [project, sites, pick, shell] = [useProjectStore(), useSitesStore(), usePickStore(), useShellStore()]
const locating = useTask('Locating the sites')
const estimated = computed(() => sites.all.filter(({ position }) => position === 'estimated').length)
const isStuck = ({ name }: ShownSite): boolean =>
  project.model?.surveyId === survey.id && project.model.stuck.some((device) => device.name === name)

const locate = (): unknown => locating.run((call) => api.sites.locate({ surveyId: survey.id }, call))

async function add(): Promise<void> {
  const spot = await pick.point('Click where the new site goes')
  if (!spot) return
  let number = sites.all.length + 1
  while (sites.all.some(({ name }) => name === `Site ${number}`)) number++
  const [name, settings] = [`Site ${number}`, { ...spot, z: sites.all[0]?.z ?? USUAL_SITE_HEIGHT_M }]
  await attempt('Adding a site', () => api.sites.edit({ surveyId: survey.id, name, settings }))
  sites.chosenName = name
}

async function loadList(): Promise<void> {
  const [file] = await choose('table')
  const read =
    file && (await attempt('Reading the site list', (call) => api.sites.loadList({ surveyId: survey.id, file }, call)))
  if (!read) return
  const outcome = `The list changed ${formatCount(read.changed, 'site')} and added ${read.added}.`
  shell.notify([outcome, ...read.warnings].join(' '), read.warnings.length > 0 ? 'warning' : undefined)
}
</script>

<template>
  <UiSection v-if="sites.all.length > 0" :title="`Sites (${formatNumber(sites.all.length)})`">
    <UiNotice v-if="sites.unplaced.length > 0">
      The log doesn’t say where {{ formatCount(sites.unplaced.length, 'cell') }}
      {{ sites.unplaced.length > 1 ? 'are' : 'is' }}. Locate from the readings, read a site list, or choose one to place
      it.
    </UiNotice>
    <ul class="plain-list sites" aria-label="Sites of the survey">
      <li v-for="site in sites.all" :key="site.name">
        <button
          type="button"
          class="row"
          :aria-pressed="site === sites.chosen"
          :title="`${site.name}: ${formatCount(site.links, 'link')}`"
          @click="sites.chosenName = site === sites.chosen ? null : site.name"
        >
          <i :style="{ background: site.colour }" />
          <span class="grow truncate">{{ site.name }}</span>
          <UiBadge v-if="isStuck(site)" tone="danger">Stuck</UiBadge>
          <span v-if="site.uncertainty" class="help numeric"
            >±{{ formatLength(Number(site.uncertainty.majorM.toPrecision(2))) }}</span
          >
          <span v-else-if="site.position === 'unknown'" class="help truncate">{{ site.carrier }}</span>
          <span class="help numeric links">{{ site.links > 0 ? formatNumber(site.links) : 'Planned' }}</span>
        </button>
      </li>
    </ul>
    <div class="row actions">
      <UiButton
        v-if="sites.unplaced.length + estimated > 0"
        small
        :variant="sites.unplaced.length > 0 ? 'primary' : 'secondary'"
        :icon="LocateFixed"
        :disabled="locating.running"
        @click="locate"
      >
        {{ sites.unplaced.length > 0 ? 'Locate sites' : 'Locate again' }}
      </UiButton>
      <UiButton small :icon="ListPlus" @click="loadList">Site list…</UiButton>
      <UiButton small :icon="Plus" @click="add">Add site</UiButton>
    </div>
    <UiNotice v-if="locating.error" tone="danger">{{ locating.error }}</UiNotice>
  </UiSection>
  <SiteForm v-if="sites.chosen" :key="sites.chosen.name" :survey :site="sites.chosen" />
</template>

<style scoped>
.sites {
  max-height: max(154px, 100vh - 660px);
  overflow-y: auto;
}
li > button {
  width: 100%;
  height: 28px;
  padding: 0 8px;
  border: 0;
  border-radius: var(--radius);
  outline-offset: -2px;
  background: none;
  text-align: left;
  cursor: pointer;
}
li > button[aria-pressed='true'] {
  background: var(--accent-soft);
}
i {
  flex: none;
  width: 10px;
  height: 10px;
  border-radius: 50%;
}
.links {
  min-width: 32px;
  text-align: right;
}
.actions {
  flex-wrap: wrap;
  gap: 6px;
}
</style>
