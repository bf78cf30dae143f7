<script setup lang="ts">
import { Download, FileText } from '@lucide/vue'
import { computed } from 'vue'
import { z } from 'zod'
import { FORMATS, FORMATS_OF, type Format } from '../../../core/present/export/types'
import { api } from '../../api'
import { useLayersStore, useMapStore, usePlanStore, useProjectStore, useShellStore } from '../../stores'
import { flushSaved, useSaved } from '../../stores/saved'
import { formatNumber, formatQuantity, UiButton, UiNotice, UiNumber, UiSection, UiSelect } from '../../ui'
import RunButton from '../common/RunButton.vue'
import { useSaving } from '../common/saving'
import { useExporting, type Deliverable } from './exporting'
import OriginDialog from './OriginDialog.vue'

const DELIVERABLES: Record<Deliverable, { label: string; help: string }> = {
  map: { label: 'Radio map', help: 'From the sites on the map, in its colours.' },
  heights: { label: 'Learned heights', help: 'Obstacle height and its uncertainty, per cell.' },
  links: { label: 'Links with labels and residuals', help: 'One row for each measured link.' },
  codebook: { label: 'Learned codebook', help: 'Each beam’s direction, widths and gain.' },
  placement: {
    label: 'Relay positions',
    help: 'The candidates as points, their score as a raster, or a mission for each relay of the chosen one.',
  },
  verdicts: { label: 'Verdict on each UE', help: 'Whether it is served, with each hop’s margin and probability.' },
  waypoints: { label: 'Next flight', help: 'The waypoints in flying order, or the mission through them.' },
}
const WHATS = (Object.keys(DELIVERABLES) as Deliverable[]).map((value) => ({ value, label: DELIVERABLES[value].label }))

const [project, map, plan, exporting] = [useProjectStore(), useMapStore(), usePlanStore(), useExporting()]
const reporting = useSaving('Writing the report')
const choice = useSaved({
  key: () => 'export',
  schema: z.object({ what: z.enum(WHATS.map(({ value }) => value)), format: z.string() }),
  initial: () => ({ what: 'map' as Deliverable, format: 'geotiff' }),
})

const whats = computed(() =>
  WHATS.map((what) =>
    what.value === 'heights' && project.heightsAreGiven ? { ...what, label: 'Building heights' } : what,
  ),
)
const formats = computed(() =>
  FORMATS_OF[choice.value.what].map((value: Format) => ({ value, label: FORMATS[value].label })),
)
const format = computed({
  get: () => (formats.value.find(({ value }) => value === choice.value.format) ?? formats.value[0]).value,
  set: (value) => (choice.value.format = value),
})

const [shell, layers] = [useShellStore(), useLayersStore()]
const isOnMap = computed(() => shell.view === 'map' && layers.raster?.name === map.layer)

const mapNote = computed(() => {
  const threshold = formatQuantity(map.request?.thresholdDbm, 'dBm', 0)
  const notes: Partial<Record<Format, string>> = {
    csv: 'One row for each pixel, with every layer.',
    geojson: `Polygons of the area that reaches ${threshold}.`,
  }
  return choice.value.what === 'map' ? notes[format.value] : undefined
})

const blocker = computed(() => {
  const need = (answer: unknown, stale: string | null, action: string): string | null =>
    !answer ? `${action} in the Plan step first.` : stale ? `${stale} ${action} again in the Plan step.` : null
  const blockers: Partial<Record<Deliverable, string | null>> = {
    links: project.model?.hasSurvey
      ? null
      : project.isDraft
        ? 'A draft has no measured links.'
        : 'The model’s survey was changed or deleted. Train again first.',
    codebook: project.fitted?.learnedBeams
      ? null
      : 'This model learned no beams: it has none, or they fit as described.',
    placement: need(plan.placement, plan.placementStale, 'Find the best positions'),
    verdicts: need(plan.placement, plan.placementStale, 'Find the best positions'),
    waypoints: need(plan.suggestion, plan.suggestionStale, 'Suggest waypoints'),
  }
  return blockers[choice.value.what]
})

const saveReport = (modelId: string): Promise<void> =>
  reporting.save(async (call) => {
    // A plan whose settings have just been changed is stale.
    await flushSaved()
    return api.exports.report({ modelId, map: map.request ?? undefined, candidate: plan.rank }, call)
  })
</script>

<template>
  <template v-if="project.model">
    <UiSection title="Maps and tables">
      <UiNotice v-if="project.model.stale" tone="warning"
        >{{ project.model.stale }} Exports show the model as it was trained.</UiNotice
      >
      <UiSelect v-model="choice.what" label="What to export" :options="whats" :hint="DELIVERABLES[choice.what].help" />
      <UiSelect v-model="format" label="Format" :options="formats" :hint="`${FORMATS[format].help}.`" :help="mapNote" />
      <div v-if="choice.what === 'map'" class="pair">
        <UiSelect
          v-if="!mapNote"
          v-model="map.layer"
          label="Layer"
          :options="map.layerChoices"
          :help="isOnMap ? 'Also shown on the map.' : undefined"
        />
        <UiNumber
          v-model="exporting.resolutionM"
          label="Pixel size"
          unit="m"
          hint="On the ground."
          :empty="map.sharp && map.result ? String(map.result.grid.cellM) : 'Auto'"
          :min="0.01"
          :max="10000"
        />
      </div>
      <div v-if="exporting.isLocal && choice.what !== 'links' && choice.what !== 'codebook'" class="row">
        <p v-if="exporting.origin" class="help grow">
          Placed on Earth with 0, 0 at {{ formatNumber(exporting.origin.latDeg, 5) }}°,
          {{ formatNumber(exporting.origin.lonDeg, 5) }}°.
        </p>
        <p v-else class="help">
          This survey is in local metres, so files carry no CRS. KMZ, KML and missions ask for an origin.
        </p>
        <UiButton v-if="exporting.origin" small @click="exporting.origin = null">Clear the origin</UiButton>
      </div>
      <RunButton :task="exporting.task" :icon="Download" :blocker @run="exporting.saveOrAsk(choice.what, format)">
        Export {{ FORMATS[format].label }}
      </RunButton>
    </UiSection>
    <UiSection
      :title="project.isDraft ? 'Report' : 'Calibration report'"
      :hint="`One HTML file that prints well: ${project.isDraft ? 'the ground, the radio' : 'the data, the settings, the fitted laws, held-out error, plots'}, maps and the plan.`"
    >
      <RunButton :task="reporting.task" :icon="FileText" secondary @run="saveReport(project.model.id)"
        >Save the report</RunButton
      >
    </UiSection>
    <OriginDialog />
  </template>
</template>

<style scoped>
.pair {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  grid-auto-columns: 96px;
  grid-auto-flow: column;
  gap: 8px;
}
</style>
