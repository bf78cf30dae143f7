<script setup lang="ts">
import {
  Blocks,
  Building2,
  Image as ImageIcon,
  Grid3x3,
  Grip,
  MapPin,
  Medal,
  MountainSnow,
  Pentagon,
  Plus,
  Radar,
  Route,
  Ruler,
  Target,
  Trash2,
  Waypoints,
} from '@lucide/vue'
import { computed, type WritableComputedRef } from 'vue'
import { addBackground, chooseGround } from '../shell/add-files'
import { choose } from '../shell/project-actions'
import { removeItem } from '../steps/item-actions'
import { useLayersStore, useMapStore, usePlanStore, useProjectStore, useShellStore } from '../stores'
import { usePointsStore } from '../stores/points'
import { formatNumber, UiButton, UiNotice, UiSection, UiSelect, UiSlider, UiSwitch } from '../ui'
import LayerRow from './LayerRow.vue'

const [project, layers, points, plan] = [useProjectStore(), useLayersStore(), usePointsStore(), usePlanStore()]
const [shell, map] = [useShellStore(), useMapStore()]

const GUESSES = [
  { value: 'faint', label: 'Unknown: faint' },
  { value: 'hidden', label: 'Unknown: empty' },
  { value: 'full', label: 'Unknown: full colour' },
] as const

const surfaceSwitch = (name: 'radio' | 'heights' | 'score'): WritableComputedRef<boolean> =>
  computed({
    get: () => project.model !== undefined && layers.surface === name,
    set: (shown) => (layers.surface = shown ? name : null),
  })
const [radio, heights, score] = (['radio', 'heights', 'score'] as const).map(surfaceSwitch)

const noModel = computed(() => !project.model && (project.survey ? 'Train a model first.' : 'Make a draft first.'))
const notHere = computed(() => shell.view === 'compare' && 'Shown in the Map and 3D views.')
/** The parts of the plan that there are. */
const planRows = computed(() => {
  const { base, ues, ueAreas, noFly } = plan.place
  const zones = ueAreas.length + noFly.length + (map.request?.areas.length ?? 0)
  const rows = [
    { name: 'plan', label: 'Base station and UEs', icon: MapPin, exists: base || ues.length },
    { name: 'candidates', label: 'Candidates', icon: Medal, exists: plan.placement },
    { name: 'waypoints', label: 'Waypoints', icon: Waypoints, exists: plan.suggestion },
    { name: 'zones', label: 'Zones and areas', icon: Pentagon, exists: zones },
  ] as const
  return rows.filter(({ exists }) => exists)
})
const hasOutlines = computed(() => Boolean(layers.knownBuildings ?? project.survey?.simulated))
const pointsNote = computed(() => {
  if (points.onlySite) return `Links of ${points.onlySite.name}`
  if (points.colourBy === 'cell') return 'The strongest cell at each spot'
  return points.site ? 'Links of the site marked ▲' : 'Mean of the links at each spot'
})
const failed = computed(() =>
  [layers.heights, layers.buildings, layers.terrain, layers.background, points.links].find(({ error }) => error),
)
</script>

<template>
  <UiSection title="Layers">
    <ul class="plain-list">
      <template v-if="project.model">
        <LayerRow
          v-for="{ name, label, icon } in planRows"
          :key="name"
          v-model="layers.visible[name]"
          :label
          :icon
          :unavailable="notHere"
        />
      </template>
      <LayerRow
        :model-value="points.shown && !notHere"
        label="Measured points"
        :icon="Grip"
        :unavailable="
          notHere ||
          (project.survey ? noModel : project.fitted ? 'This model’s survey was deleted.' : 'Import a survey first.')
        "
        @update:model-value="layers.visible.points = $event"
      >
        <UiSelect
          v-if="points.colourings.some(({ value, disabled }) => value !== 'power' && !disabled)"
          v-model="points.colourBy"
          label="Colour the points"
          hide-label
          :options="points.colourings"
        />
        <UiSwitch
          v-if="points.canFilter"
          v-model="points.style.nearestSiteOnly"
          class="small"
          label="Nearest surveyed site only"
        />
        <p v-if="points.links.data" class="help">
          {{ pointsNote }}
          {{
            points.links.data.count < points.links.data.total
              ? `(sample of ${formatNumber(points.links.data.count)})`
              : ''
          }}
        </p>
      </LayerRow>
      <LayerRow v-if="layers.hasTracks" v-model="layers.visible.tracks" label="Corrected tracks" :icon="Route" />
      <LayerRow
        :model-value="hasOutlines && layers.visible.buildings"
        :label="hasOutlines && !layers.knownBuildings ? 'True buildings' : 'Known buildings'"
        :icon="Building2"
        :unavailable="!hasOutlines && 'Add footprints with the plus button.'"
        @update:model-value="layers.visible.buildings = $event"
      >
        <template #action>
          <UiButton
            v-if="layers.knownBuildings"
            small
            variant="ghost"
            :icon="Trash2"
            label="Remove the buildings"
            @click="removeItem('buildings', layers.knownBuildings)"
          />
          <UiButton
            v-else
            small
            variant="ghost"
            :icon="Plus"
            label="Add buildings"
            @click="chooseGround('buildings')"
          />
        </template>
      </LayerRow>
      <template v-if="project.model">
        <LayerRow
          v-if="project.hasObstacles"
          v-model="layers.visible.obstacles"
          :label="project.heightsAreGiven ? 'Solid buildings' : 'Learned obstacles'"
          :icon="Blocks"
        />
        <LayerRow v-if="plan.placement" v-model="score" label="Placement score" :icon="Target" />
        <LayerRow
          v-if="project.hasObstacles"
          v-model="heights"
          :label="project.heightsAreGiven ? 'Building heights' : 'Learned heights'"
          :icon="Ruler"
        />
      </template>
      <LayerRow v-model="radio" label="Radio map" :icon="Radar" :unavailable="noModel">
        <UiSelect v-model="layers.look.guess" label="The guess on unknown ground" hide-label :options="GUESSES" />
      </LayerRow>
      <LayerRow
        :model-value="layers.terrainItem !== undefined && layers.visible.terrain"
        label="Terrain"
        :icon="MountainSnow"
        :unavailable="!layers.terrainItem && 'Add a GeoTIFF, an SRTM tile or an ESRI ASCII grid with the plus button.'"
        @update:model-value="layers.visible.terrain = $event"
      >
        <template #action>
          <UiButton
            v-if="layers.terrainItem"
            small
            variant="ghost"
            :icon="Trash2"
            label="Remove the terrain"
            @click="removeItem('terrains', layers.terrainItem)"
          />
          <UiButton v-else small variant="ghost" :icon="Plus" label="Add terrain" @click="chooseGround('terrain')" />
        </template>
      </LayerRow>
      <LayerRow
        :model-value="layers.backgroundItem !== undefined && layers.visible.background"
        label="Background image"
        :icon="ImageIcon"
        :unavailable="
          !layers.backgroundItem && 'Add a GeoTIFF, or a PNG or JPEG with its world file, with the plus button.'
        "
        @update:model-value="layers.visible.background = $event"
      >
        <template #action>
          <UiButton
            v-if="layers.backgroundItem"
            small
            variant="ghost"
            :icon="Trash2"
            label="Remove the image"
            @click="removeItem('backgrounds', layers.backgroundItem)"
          />
          <UiButton
            v-else
            small
            variant="ghost"
            :icon="Plus"
            label="Add a georeferenced image"
            @click="choose('image').then(addBackground)"
          />
        </template>
      </LayerRow>
      <LayerRow v-if="shell.view !== 'scene'" v-model="layers.visible.grid" label="Coordinate grid" :icon="Grid3x3" />
    </ul>
    <UiSlider
      v-if="project.model"
      label="Opacity"
      unit="%"
      :min="10"
      :max="100"
      :step="5"
      :model-value="100 * layers.opacity"
      @update:model-value="layers.opacity = $event / 100"
    />
    <UiNotice v-if="failed" tone="danger">
      {{ failed.error }}
      <template #actions><UiButton small @click="failed.retry()">Retry</UiButton></template>
    </UiNotice>
  </UiSection>
</template>

<style scoped>
.small {
  font-size: 12px;
}
</style>
