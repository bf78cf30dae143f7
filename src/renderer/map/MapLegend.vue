<script setup lang="ts">
import { computed } from 'vue'
import { UNCALIBRATED } from '../../core/learn/draft/uncalibrated'
import { colourOf, cssColour } from '../../core/present/export/palette'
import { captionOf } from '../../core/plan/maps/layers'
import { useLayersStore, useMapStore, useProjectStore } from '../stores'
import { usePointsStore } from '../stores/points'
import { useSitesStore } from '../stores/sites'
import { UiBadge, UiNumber } from '../ui'
import ColourBar from './ColourBar.vue'

const { withPoints } = defineProps<{ withPoints?: boolean }>()

const [layers, map, points] = [useLayersStore(), useMapStore(), usePointsStore()]
const sites = useSitesStore()
const project = useProjectStore()
const raster = computed(() => layers.raster)
const spots = computed(() => (withPoints ? points.spots : null))
const servers = computed(() =>
  (map.request?.sites ?? []).map((_, index) => ({
    name: map.siteName(index),
    colour: cssColour(colourOf(layers.scaleOf('best_server'), index + 1)),
  })),
)
const POINT_CAPTIONS = {
  power: 'Measured [dBm]',
  cell: 'Strongest cell',
  class: 'Measured class',
  residual: 'Residual [dB]',
}
</script>

<template>
  <section v-if="raster || spots" class="legend" aria-label="Legend">
    <template v-if="raster">
      <h3 :title="raster.quantity.help">
        {{ captionOf(raster.quantity) }}
        <UiBadge v-if="project.isDraft && raster.name !== 'heights'" tone="warning" :title="UNCALIBRATED"
          >Uncalibrated draft</UiBadge
        >
      </h3>
      <p v-if="raster.name === 'best_beam'" class="help">
        Colours repeat every ten beams. Point at the map to read one.
      </p>
      <ul v-else-if="raster.name === 'best_server'" class="keys servers plain-list" tabindex="0">
        <li v-for="(server, index) in servers" :key="index">
          <i :style="{ background: server.colour }" />{{ server.name }}
        </li>
      </ul>
      <ColourBar
        v-else
        :name="raster.name"
        :values="raster.values"
        :mark="raster.name === map.powerLayer ? map.request?.thresholdDbm : undefined"
      />
      <div class="keys whole">
        <span v-if="raster.name === 'score'"><i class="none" />May not fly</span>
        <span v-else-if="project.isDraft"><i class="unknown" />Beyond the given ground</span>
        <span v-else title="No measured link crossed this ground, so the value is only a guess.">
          <i class="unknown" />Unknown ground
        </span>
        <span v-if="project.hasObstacles && layers.visible.obstacles && raster.name !== 'heights'"
          ><i class="obstacle" />{{ project.isDraft ? 'Building' : 'Learned obstacle' }}</span
        >
        <span v-if="map.request && raster.mask" class="threshold" title="The RSRP that counts as covered.">
          <span aria-hidden="true">Threshold</span>
          <UiNumber v-model="map.request.thresholdDbm" label="Threshold" hide-label unit="dBm" :min="-250" :max="100" />
          <label><input v-model="layers.look.fadeUncovered" type="checkbox" />Fade below</label>
        </span>
      </div>
    </template>
    <template v-if="spots">
      <template v-if="points.colourBy !== 'power' || raster?.name !== map.powerLayer">
        <h3>{{ POINT_CAPTIONS[points.colourBy] }}</h3>
        <div v-if="points.colourBy === 'class'" class="keys">
          <span><i class="dot" style="background: var(--los)" />Line of sight</span>
          <span><i class="dot" style="background: var(--nlos)" />Blocked</span>
        </div>
        <ul v-else-if="points.colourBy === 'cell'" class="keys servers plain-list" tabindex="0">
          <li v-for="{ name, colour } in sites.all" :key="name"><i :style="{ background: colour }" />{{ name }}</li>
        </ul>
        <ColourBar v-else :name="points.scaleName" :values="spots.values" />
      </template>
      <div class="keys whole">
        <span><i class="dot" />Measured spot{{ points.colourBy === 'residual' ? ': predicted − measured' : '' }}</span>
        <span v-if="spots.values.some(Number.isNaN)"><i class="dot silent" />Nothing heard</span>
        <span v-if="spots.high.length > 0 || (sites.areShown && sites.placed.length > 0)"
          ><i class="site" />{{ map.siteEnd === 'tx' ? 'Transmitter position' : 'Receiver site' }}</span
        >
        <span v-if="sites.areShown && sites.ringed.length > 0"><i class="ring" />Where an estimated site may be</span>
      </div>
    </template>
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
  align-items: center;
  gap: 2px 14px;
  min-height: 24px;
  color: var(--text-muted);
  font-size: var(--text-small);
}
.keys > *,
label {
  display: flex;
  align-items: center;
  gap: 6px;
}
.servers {
  min-height: 28px;
  max-height: 56px;
  overflow-y: auto;
}
.whole {
  grid-column: 1 / -1;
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
i {
  width: 13px;
  height: 13px;
  border-radius: 3px;
}
.unknown,
.none {
  border: 1px solid var(--border-strong);
  background: var(--map-ground);
}
.unknown {
  background-image: repeating-linear-gradient(135deg, var(--map-unknown) 0 1px, transparent 1px 4px);
}
.obstacle {
  border: 1px solid var(--border-strong);
  background: #8c8c8c;
}
.dot {
  width: 9px;
  height: 9px;
  border: 1px solid var(--text-muted);
  border-radius: 50%;
}
.ring {
  height: 9px;
  border: 2px solid #4db8f5;
  border-radius: 50%;
}
.silent {
  background: var(--map-unknown);
}
.site {
  height: 11px;
  border-radius: 0;
  background: var(--text);
  clip-path: polygon(50% 0, 100% 100%, 0 100%);
}
</style>
