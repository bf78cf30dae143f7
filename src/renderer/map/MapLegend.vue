<script setup lang="ts">
import { computed } from 'vue'
import { UNCALIBRATED } from '../../core/learn/draft/uncalibrated'
import { captionOf } from '../../core/plan/maps/layers'
import { useLayersStore, useMapStore, useProjectStore } from '../stores'
import { usePointsStore } from '../stores/points'
import { useSitesStore } from '../stores/sites'
import { UiBadge, UiNumber } from '../ui'
import ColourBar from './ColourBar.vue'
import MapKeys from './MapKeys.vue'
import type { Marker } from './markers'
import type { Obstacles } from './raster'
import type { Shapes } from './shapes'
import SiteKeys from './SiteKeys.vue'

const { withPoints, otherObstacles = null } = defineProps<{
  markers: readonly Marker[]
  shapes: readonly Shapes[]
  withPoints?: boolean
  otherObstacles?: Obstacles | null
}>()

const [layers, map, points] = [useLayersStore(), useMapStore(), usePointsStore()]
const [sites, project] = [useSitesStore(), useProjectStore()]
const raster = computed(() => layers.raster)
/** Classes have keys, and powers share the radio map's bar when it is showing. */
const spots = computed(() => {
  const hasKey = points.colourBy === 'class' || (points.colourBy === 'power' && raster.value?.name === map.powerLayer)
  return withPoints && !hasKey ? points.spots : null
})
const POINT_CAPTIONS = { power: 'Measured [dBm]', cell: 'Strongest cell', class: '', residual: 'Residual [dB]' }
</script>

<template>
  <section class="legend" aria-label="Legend">
    <template v-if="raster">
      <h3 :title="raster.quantity.help">
        {{ captionOf(raster.quantity) }}
        <UiBadge v-if="project.isDraft && raster.name !== 'heights'" tone="warning" :title="UNCALIBRATED"
          >Uncalibrated draft</UiBadge
        >
      </h3>
      <p v-if="raster.name === 'best_beam'" class="help">Each beam has a colour. Point at the map to read one.</p>
      <SiteKeys
        v-else-if="raster.name === 'best_server'"
        label="Servers"
        :sites="map.servers"
        :numbered="map.servers.length > 1"
        :chosen="map.selection.kind === 'site' && map.servers.length > 1 ? map.selection.index : undefined"
        @choose="map.selection = { kind: 'site', index: $event }"
      />
      <ColourBar
        v-else
        :name="raster.name"
        :values="raster.values"
        :mark="raster.name === map.powerLayer ? map.request?.thresholdDbm : undefined"
      />
    </template>
    <template v-if="spots">
      <h3>{{ POINT_CAPTIONS[points.colourBy] }}</h3>
      <SiteKeys
        v-if="points.colourBy === 'cell'"
        label="Cells"
        :sites="sites.all"
        :chosen="sites.chosen && sites.all.indexOf(sites.chosen)"
        @choose="sites.chosenName = sites.all[$event] === sites.chosen ? null : sites.all[$event].name"
      />
      <ColourBar v-else :name="points.scaleName" :values="spots.values" />
    </template>
    <div class="keys">
      <MapKeys :markers :shapes :other-obstacles />
      <span v-if="map.request && raster?.mask" class="threshold" title="The RSRP that counts as covered.">
        <span aria-hidden="true">Threshold</span>
        <UiNumber v-model="map.request.thresholdDbm" label="Threshold" hide-label unit="dBm" :min="-250" :max="100" />
        <label><input v-model="layers.look.fadeUncovered" type="checkbox" />Fade below</label>
      </span>
    </div>
  </section>
</template>

<style scoped>
.legend {
  display: grid;
  flex: none;
  grid-template-columns: fit-content(210px) minmax(0, 1fr);
  align-items: start;
  gap: 3px 14px;
  padding: 9px 12px 7px;
  border-top: 1px solid var(--border);
  background: var(--surface);
}
h3 {
  padding-top: 3px;
  font-size: 12px;
}
h3 > * {
  margin-left: 4px;
}
.legend > .help {
  height: 28px;
  padding-top: 4px;
}
.keys {
  --control-height: 24px;
  display: flex;
  flex-wrap: wrap;
  grid-column: 1 / -1;
  align-items: center;
  gap: 0 12px;
  min-height: 24px;
  color: var(--text-muted);
  font-size: var(--text-small);
}
.threshold,
label {
  display: flex;
  align-items: center;
  gap: 6px;
}
.threshold {
  margin-left: auto;
}
.threshold > .field {
  width: 84px;
  color: var(--text);
  font-size: 12px;
}
input {
  margin: 0 0 0 6px;
}
</style>
