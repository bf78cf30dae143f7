<script setup lang="ts">
import { CloudDownload, Settings } from '@lucide/vue'
import { computed, onUnmounted, reactive, ref } from 'vue'
import { DRAFT_POWER_DBM, draftRadioSchema } from '../../core/learn/draft/model'
import { latLonText } from '../../core/world/frame'
import { MAX_SIDE_M } from '../../core/world/frame-plane'
import { areaRefusal, middleOfArea, sizeText, squareAround, type Area } from '../../core/world/open/area'
import { api, appState, type CallOptions } from '../api'
import { mayClose, settle } from '../shell/project-actions'
import { useLayersStore, useProjectStore, useShellStore, useTask } from '../stores'
import { UiButton, UiDialog, UiField, UiNotice, UiNumber, UiProgress, UiSwitch } from '../ui'
import NetworkSettings from './NetworkSettings.vue'
import { parsePlace } from './place'
import { allow, isAwake } from './state'

/** `fresh` starts a new project. */
const { fresh } = defineProps<{ fresh: boolean }>()
const emit = defineEmits<{ close: [] }>()

const KINDS = ['terrain', 'buildings'] as const
type Kind = (typeof KINDS)[number]
const { minValue, maxValue } = draftRadioSchema.shape.frequencyGhz

const [project, layers, shell] = [useProjectStore(), useLayersStore(), useShellStore()]
const task = useTask('Getting terrain and buildings')
task.error = null
onUnmounted(task.cancel)

// Read once: the download itself gives the project ground.
const own =
  !fresh && project.groundId && project.ground
    ? { onId: project.groundId, ground: project.survey ?? project.ground }
    : null
const form = reactive({ place: '', sideKm: 2, flood: true, frequencyGhz: 3.5 as number | null })
const [hasTerrain, hasBuildings] = own ? [Boolean(layers.terrainItem), Boolean(layers.knownBuildings)] : [false, false]
const wanted = reactive({ terrain: !hasTerrain || hasBuildings, buildings: !hasBuildings || hasTerrain })
const isPlaceEntered = ref(false)
const isInSettings = ref(false)

const place = computed(() => parsePlace(form.place))
const area = computed((): Area | null => {
  if (!own) return typeof place.value === 'string' ? null : squareAround(place.value, 1000 * form.sideKm)
  const { frame, bounds } = own.ground
  return frame.kind === 'local' ? null : { frame, bounds }
})
const refusalOf = (kind: Kind): string | undefined => (area.value && areaRefusal(area.value, kind)) ?? undefined
const gets = (kind: Kind): boolean => wanted[kind] && !refusalOf(kind)
const hosts = computed(() => {
  const { elevation, overpass } = appState.value.network.hosts
  return [...new Set(KINDS.filter(gets).map((kind) => (kind === 'terrain' ? elevation : overpass)))]
})

async function download(where: Area, call: CallOptions): Promise<void> {
  await allow(hosts.value, middleOfArea(where))
  const request = {
    where: own ? { onId: own.onId } : { centre: where.frame.origin, sideM: 1000 * form.sideKm, fresh },
    ...{ terrain: gets('terrain'), buildings: gets('buildings'), flood: form.flood },
  }
  const { failures, warnings, ...ids } = await api.ground.download(request, call)
  // A new project begins asleep, but this one is the user's own doing.
  isAwake.value = true
  if (ids.terrainId) layers.visible.terrain = true
  if (ids.buildingsId) layers.visible.buildings = true
  if (failures.length > 0) shell.notify(failures.join(' '), 'danger')
  if (warnings.length > 0) shell.notify(warnings.join(' '), 'warning')
  if (own || form.frequencyGhz === null) return
  await api.models.draft({ ...ids, radio: { frequencyGhz: form.frequencyGhz, txPowerDbm: DRAFT_POWER_DBM } }, call)
  shell.step = 'predict'
}

async function run(): Promise<void> {
  await settle()
  isPlaceEntered.value = true
  const where = area.value
  // A field that holds a bad entry still has its last good value, which is not what the user means.
  const isMistyped = document.querySelector('.ground-form [aria-invalid=true].numeric') !== null
  if (!where || isMistyped || hosts.value.length === 0 || (fresh && !(await mayClose()))) return
  if (await task.run((call) => download(where, call).then(() => true))) emit('close')
}
</script>

<template>
  <UiDialog
    open
    :title="fresh ? 'Start from a place' : 'Get terrain and buildings'"
    description="Open elevation data and OpenStreetMap’s buildings, kept in the project with their credits."
    :width="500"
    @update:open="emit('close')"
  >
    <fieldset class="stack ground-form" :disabled="task.running">
      <template v-if="!own">
        <UiField
          v-slot="{ control }"
          label="Latitude and longitude"
          hint="Of the middle of your site, in WGS 84. Degrees, minutes and seconds will do, and so will a web map’s link."
          :error="isPlaceEntered && typeof place === 'string' ? place : undefined"
        >
          <input
            v-bind="control"
            v-model="form.place"
            class="control"
            autocomplete="off"
            spellcheck="false"
            placeholder="47.05, 9.44"
            @change="isPlaceEntered = true"
          />
        </UiField>
        <div class="columns">
          <UiNumber v-model="form.sideKm" label="Side of the square" unit="km" :min="0.1" :max="MAX_SIDE_M / 1000" />
          <UiNumber
            v-model="form.frequencyGhz"
            label="Frequency"
            unit="GHz"
            empty="No draft yet"
            hint="For a first, uncalibrated map. The Model step changes it, with the power and the antenna."
            :min="minValue ?? undefined"
            :max="maxValue ?? undefined"
          />
        </div>
      </template>
      <UiSwitch
        :model-value="gets('terrain')"
        label="Terrain"
        :disabled="Boolean(refusalOf('terrain'))"
        :help="refusalOf('terrain')"
        @update:model-value="wanted.terrain = $event"
      />
      <UiSwitch
        v-if="gets('terrain')"
        v-model="form.flood"
        class="within"
        label="Below sea level is water"
        hint="The elevation data holds the sea floor, which this raises to 0 m. Turn it off for dry land below sea level."
      />
      <UiSwitch
        :model-value="gets('buildings')"
        label="Buildings"
        :disabled="Boolean(refusalOf('buildings'))"
        :help="refusalOf('buildings')"
        @update:model-value="wanted.buildings = $event"
      />
      <UiNotice v-if="own && !area" tone="warning">
        This ground is in local metres, with no place on Earth. Import the survey with its CRS.
      </UiNotice>
      <UiNotice v-else-if="hosts.length > 0">
        <template v-for="(host, index) in hosts" :key="host"
          >{{ index > 0 ? ' and ' : '' }}<strong>{{ host }}</strong></template
        >
        will learn your IP address and
        {{ area ? `the area: ${sizeText(area)} around ${latLonText(middleOfArea(area))}.` : 'the area that you give.' }}
      </UiNotice>
      <UiNotice v-if="task.error" tone="danger">{{ task.error }}</UiNotice>
    </fieldset>
    <template #footer>
      <template v-if="task.running">
        <div class="grow">
          <p class="help truncate" role="status">{{ task.stage || task.label }}…</p>
          <UiProgress :label="task.label" :fraction="task.fraction" />
        </div>
        <UiButton @click="task.cancel()">Cancel</UiButton>
      </template>
      <template v-else>
        <UiButton variant="ghost" :icon="Settings" @click="isInSettings = true">Servers…</UiButton>
        <span class="grow" />
        <UiButton @click="emit('close')">Cancel</UiButton>
        <UiButton
          variant="primary"
          :icon="CloudDownload"
          :disabled="hosts.length === 0 || Boolean(own && !area)"
          @click="run"
        >
          Allow and download
        </UiButton>
      </template>
    </template>
  </UiDialog>
  <NetworkSettings v-if="isInSettings" @close="isInSettings = false" />
</template>

<style scoped>
fieldset {
  margin: 0;
  padding: 0;
  border: 0;
}
.within {
  margin-left: 36px;
}
</style>
