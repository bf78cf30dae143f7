<script setup lang="ts">
import { computed, defineAsyncComponent } from 'vue'
import { isServiceLayer, LAYERS } from '../../core/plan/maps/layers'
import { AIRBORNE_M } from '../../core/radio/sites'
import { DEFAULT_UE_HEIGHT_M } from '../../core/plan/maps/types'
import { useMapStore, useProjectStore } from '../stores'
import { USUAL_RELAY_HEIGHT_M } from '../stores/map'
import { useViewportStore } from '../stores/viewport'
import { formatNumber, UiButton, UiFold, UiHint, UiNumber, UiSection, UiSegmented, UiSelect } from '../ui'
import CoverageArea from '../views/coverage/CoverageArea.vue'
import CoverageHeadline from '../views/coverage/CoverageHeadline.vue'
import ServiceSettings from '../views/coverage/ServiceSettings.vue'
import SiteList from './SiteList.vue'

const CoverageSummary = defineAsyncComponent(() => import('../views/coverage/CoverageSummary.vue'))

const PLANES = [
  { value: 'ground' as const, label: 'Over the ground' },
  { value: 'sky' as const, label: 'Over the sky' },
]

const [project, map, viewport] = [useProjectStore(), useMapStore(), useViewportStore()]
const models = computed(() => project.summary.models.map(({ id, name }) => ({ value: id, label: name })))
const ueFlies = computed(() => project.survey?.sites.siteEnd === 'tx' && project.survey.sites.rx.highM > AIRBORNE_M)
const automaticSize = computed(() =>
  map.sharp && map.result ? `Automatic (${formatNumber(map.result.grid.cellM, 1)})` : 'Automatic',
)

/** The two ends change places, so the link that was on the map is on it still. */
const plane = computed({
  get: () => (map.overSky ? 'sky' : 'ground'),
  set(chosen) {
    const { request } = map
    if (!request || chosen === plane.value) return
    const [site] = request.sites
    const { x, y } = map.probe ?? site
    const usualM = chosen === 'sky' ? USUAL_RELAY_HEIGHT_M : DEFAULT_UE_HEIGHT_M
    const fixed = request.fixed === 'tx' ? 'rx' : 'tx'
    map.request = { ...request, fixed, sites: [{ x, y, z: request.heightM }], heightM: site.z || usualM }
  },
})
</script>

<template>
  <template v-if="map.request">
    <CoverageHeadline />
    <UiSection title="Map">
      <UiSelect v-if="models.length > 1" v-model="project.modelId" label="Model" :options="models" />
      <UiSelect v-model="map.layer" label="Quantity" :hint="LAYERS[map.layer].help" :options="map.layerChoices" />
      <ServiceSettings
        v-if="isServiceLayer(map.layer)"
        v-model="map.request.service"
        :assumptions="map.result?.assumptions"
      />
      <UiSegmented v-model="plane" label="What the map covers" :options="PLANES" />
      <UiNumber
        v-model="map.request.heightM"
        :label="map.overSky || ueFlies ? 'Flight altitude' : 'UE height'"
        :hint="
          map.overSky
            ? 'Each pixel is a relay at this height, serving the UE.'
            : `Each pixel is a ${ueFlies ? 'drone' : 'UE'} at this height above the ground.`
        "
        unit="m"
        :min="0"
        :max="20000"
        :digits="1"
      />
      <UiFold title="Expert settings">
        <UiNumber
          v-model="map.request.resolutionM"
          label="Pixel size"
          unit="m"
          hint="Of the map on screen. Finer is slower."
          :empty="automaticSize"
          :min="0.05"
        />
        <UiNumber
          v-if="project.model?.radio.antenna"
          v-model="map.request.yawDeg"
          label="Antenna heading"
          unit="°"
          hint="Turns the array, clockwise from north."
          :min="-360"
          :max="360"
          :step="5"
        />
        <div class="row" role="group" aria-label="Extent">
          <UiButton small :disabled="!viewport.visibleBounds" @click="map.request.bounds = viewport.visibleBounds"
            >Map what is in view</UiButton
          >
          <UiButton small :disabled="!map.request.bounds" @click="map.request.bounds = null">Whole survey</UiButton>
          <UiHint text="Zoom in first for a finer map of one area. Exports cover the same area." />
        </div>
      </UiFold>
    </UiSection>
    <SiteList :sites="map.request.sites" />
    <UiSection title="Coverage"><CoverageArea v-model="map.request" /><CoverageSummary /></UiSection>
  </template>
</template>
