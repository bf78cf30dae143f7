<script setup lang="ts">
import { Trash2 } from '@lucide/vue'
import { computed, onMounted, reactive, shallowRef } from 'vue'
import { api, appState } from '../api'
import { settle } from '../shell/project-actions'
import { useTask } from '../stores'
import { formatCount, UiButton, UiDialog, UiNotice, UiText } from '../ui'

const emit = defineEmits<{ close: [] }>()

const task = useTask('Changing the network settings')
const settings = shallowRef<Awaited<ReturnType<typeof api.network.settings>>>()
const services = reactive({ streets: '', elevation: '', overpass: '', elevationCredit: '' })

const ownMaps = computed(() => appState.value.network.baseMaps.filter(({ isStreetMap }) => !isStreetMap))
const allowed = computed(() => {
  const hosts = appState.value.network.consents.map(({ host }) => host)
  return [...new Set(hosts)].map(
    (host) => `${host} (${formatCount(hosts.filter((each) => each === host).length, 'place')})`,
  )
})
const megabytes = (bytes: number): string => `${Math.ceil(bytes / 1e6)} MB`

async function change(work: () => unknown): Promise<void> {
  await task.run(async () => {
    await work()
    settings.value = await api.network.settings()
  })
}

async function save(): Promise<void> {
  await settle()
  await change(() => api.network.setServices({ ...services }))
  if (!task.error) emit('close')
}

onMounted(async () => {
  await change(() => undefined)
  Object.assign(services, settings.value?.services)
})
</script>

<template>
  <UiDialog
    open
    title="Network settings"
    description="Beamscape asks only the hosts that you allow. All of this is kept in your profile, and never in a project."
    :width="600"
    @update:open="emit('close')"
  >
    <div v-if="settings" class="stack">
      <div class="row">
        <p class="grow">
          {{ allowed.length > 0 ? `Allowed: ${allowed.join(', ')}.` : 'Offline: no host is allowed.' }}
        </p>
        <UiButton small :disabled="allowed.length === 0" @click="change(api.network.goOffline)">Go offline</UiButton>
      </div>
      <div class="row">
        <p class="grow">
          Kept tiles: {{ megabytes(settings.cacheBytes) }} of at most {{ megabytes(settings.maxCacheBytes) }}.
        </p>
        <UiButton small :disabled="settings.cacheBytes === 0" @click="change(api.network.clearCache)"
          >Delete them</UiButton
        >
      </div>
      <ul v-if="ownMaps.length > 0" class="plain-list" aria-label="Your base maps">
        <li v-for="{ id, name, host } in ownMaps" :key="id" class="row">
          <span class="grow truncate"
            >{{ name }} <span class="help">{{ host ?? 'PMTiles file' }}</span></span
          >
          <UiButton
            small
            variant="ghost"
            :icon="Trash2"
            :label="`Remove ${name}`"
            @click="change(() => api.baseMaps.remove({ id }))"
          />
        </li>
      </ul>
      <h3 class="servers">Servers <span class="help">Leave one empty for the public service.</span></h3>
      <UiText v-model="services.streets" label="OpenStreetMap tiles" :placeholder="settings.defaults.streets" />
      <UiText
        v-model="services.elevation"
        label="Elevation tiles"
        hint="PNG tiles in the Terrarium encoding."
        :placeholder="settings.defaults.elevation"
      />
      <UiText
        v-if="services.elevation || services.elevationCredit"
        v-model="services.elevationCredit"
        label="Their credit"
        placeholder="That of Mapzen’s Terrain Tiles, for a copy of those"
      />
      <UiText
        v-model="services.overpass"
        label="Overpass server"
        hint="For OpenStreetMap’s buildings. The public one is shared and often busy: for regular work, run your own."
        :placeholder="settings.defaults.overpass"
      />
    </div>
    <UiNotice v-if="task.error" class="problem" tone="danger">{{ task.error }}</UiNotice>
    <template #footer>
      <UiButton @click="emit('close')">Close</UiButton>
      <UiButton variant="primary" :disabled="!settings" @click="save">Save the servers</UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
.servers {
  padding-top: 12px;
  border-top: 1px solid var(--border);
}
.servers .help {
  margin-left: 6px;
  font-weight: 400;
}
.problem {
  margin-top: 12px;
}
</style>
