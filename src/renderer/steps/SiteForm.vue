<script setup lang="ts">
import { FileUp, MapPin, Trash2 } from '@lucide/vue'
import { computed, onMounted, useTemplateRef } from 'vue'
import type { SiteSettings } from '../../core/radio/sites'
import type { Point3 } from '../../core/world/types'
import { api, type SurveySummary } from '../api'
import PositionFields from '../map/PositionFields.vue'
import { attempt, choose } from '../shell/project-actions'
import { usePickStore, useProjectStore } from '../stores'
import type { ShownSite } from '../stores/sites'
import {
  type Choice,
  formatLength,
  formatNumber,
  formatQuantity,
  UiButton,
  UiNotice,
  UiNumber,
  UiSection,
  UiSelect,
} from '../ui'

const { survey, site } = defineProps<{ survey: SurveySummary; site: ShownSite }>()

const [project, pick] = [useProjectStore(), usePickStore()]
const which = computed(() => ({ surveyId: survey.id, name: site.name }))
const set = (settings: Partial<SiteSettings>): unknown =>
  attempt('Editing the site', () => api.sites.edit({ ...which.value, settings }))

/** A new height alone leaves an estimate an estimate. */
const move = ({ x, y, z }: Point3): unknown => set(x === site.x && y === site.y ? { z } : { x, y })

async function place(): Promise<void> {
  const spot = await pick.point(`Click where ${site.name} is`)
  if (spot) set({ x: spot.x, y: spot.y })
}

async function loadPattern(): Promise<void> {
  const [file] = await choose('antenna')
  if (file) await attempt('Reading the antenna', () => api.sites.loadPattern({ ...which.value, file }))
}

const remove = (): unknown => attempt('Deleting the site', () => api.sites.remove(which.value))

const antennas = computed((): Choice<string | null>[] => {
  const loaded = survey.network.patterns.map(({ name, gainDbi }) => ({
    value: name,
    label: `${name}, ${formatQuantity(gainDbi, 'dBi')}`,
  }))
  const named = site.antenna !== null && !loaded.some(({ value }) => value === site.antenna)
  return [
    { value: null, label: site.links > 0 ? 'Learned from the readings' : 'Omnidirectional' },
    ...loaded,
    ...(named ? [{ value: site.antenna, label: `${site.antenna} (not loaded)` }] : []),
  ]
})
const learnedDeg = computed(() =>
  project.model?.surveyId === survey.id
    ? project.model.radios.find(({ name }) => name === site.name)?.learnedAzimuthDeg
    : null,
)

const top = useTemplateRef('top')
onMounted(() => top.value?.scrollIntoView({ block: 'nearest' }))
</script>

<template>
  <div ref="top" role="group" aria-label="Site settings">
    <UiSection :title="site.name">
      <template #actions>
        <UiButton
          v-if="site.links === 0"
          small
          variant="ghost"
          :icon="Trash2"
          :label="`Delete ${site.name}`"
          @click="remove"
        />
        <UiButton small :icon="MapPin" @click="place">Place on the map</UiButton>
      </template>
      <UiNotice v-if="site.uncertainty">
        An estimate, good to about {{ formatLength(Number(site.uncertainty.majorM.toPrecision(2))) }}. Place the site,
        or type its position, to overrule it.
      </UiNotice>
      <UiNotice v-else-if="site.position === 'unknown'" tone="warning">
        Not known. This is only the middle of its strongest readings.
      </UiNotice>
      <PositionFields label="Site position" :model-value="site" @update:model-value="move" />
      <div class="columns">
        <UiNumber
          v-if="survey.network.end === 'tx'"
          label="Power"
          unit="dBm"
          hint="Per resource element"
          :empty="survey.radio.txPowerDbm === null ? 'Unknown' : formatNumber(survey.radio.txPowerDbm, 1)"
          :min="-100"
          :max="100"
          :model-value="site.powerDbm"
          @update:model-value="set({ powerDbm: $event })"
        />
        <UiNumber
          label="Frequency"
          unit="GHz"
          :help="site.carrier ? `Channel ${site.carrier}` : undefined"
          :empty="String(survey.radio.frequencyGhz ?? 'Unknown')"
          :min="0.001"
          :max="1000"
          :model-value="site.frequencyGhz"
          @update:model-value="set({ frequencyGhz: $event })"
        />
      </div>
      <div class="columns">
        <UiNumber
          label="Azimuth"
          unit="°"
          :empty="typeof learnedDeg === 'number' ? `About ${learnedDeg}` : 'None'"
          :min="-360"
          :max="360"
          :step="5"
          :model-value="site.azimuthDeg"
          @update:model-value="set({ azimuthDeg: $event })"
        />
        <UiNumber
          label="Downtilt"
          unit="°"
          empty="None"
          :min="-90"
          :max="90"
          :model-value="site.tiltDeg"
          @update:model-value="set({ tiltDeg: $event })"
        />
      </div>
      <div v-if="!survey.radio.antenna" class="row antenna">
        <UiSelect
          class="grow"
          label="Antenna pattern"
          :options="antennas"
          :model-value="site.antenna"
          @update:model-value="set({ antenna: $event })"
        />
        <UiButton :icon="FileUp" label="Load an MSI file" @click="loadPattern" />
      </div>
    </UiSection>
  </div>
</template>

<style scoped>
.antenna {
  align-items: end;
  gap: 6px;
}
</style>
