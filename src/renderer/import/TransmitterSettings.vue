<script setup lang="ts">
import { computed, ref, toRef, watch } from 'vue'
import { UiButton, UiNumber, UiSection, UiSelect, UiSwitch } from '../ui'
import { type Draft, KIND_LABELS, useDraft } from './draft'
import FlightClock from './FlightClock.vue'

const SOURCES = [
  { value: 'columns', label: 'Columns of the file' },
  { value: 'site', label: 'Fixed site' },
  { value: 'sites', label: 'Site list, matched by cell id' },
  { value: 'flight-log', label: 'Flight log, joined by time' },
] as const
type Source = Draft['transmitter']

const draft = useDraft()
const ueFlies = computed(() => draft.options.flightEnd === 'rx')
const sources = computed(() => SOURCES.filter(({ value }) => value !== 'flight-log' || !ueFlies.value))
const companion = computed(() => draft.fileOf('sites') ?? (ueFlies.value ? undefined : draft.fileOf('flight-log')))
const source = toRef(draft, 'transmitter')
const site = ref<(number | null)[]>([null, null, null])

// A mapping or a dropped file can change the source too.
watch(
  () => (companion.value?.kind as Source | undefined) ?? draft.options.site,
  (given) => {
    if (given) source.value = Array.isArray(given) ? 'site' : given
    if (Array.isArray(given)) site.value = [...given]
  },
  { immediate: true },
)

watch(ueFlies, (flies) => flies && source.value === 'flight-log' && (source.value = 'columns'))

function applySite(): void {
  const [a, b, heightM] = site.value
  draft.options.site = source.value === 'site' && a !== null && b !== null && heightM !== null ? [a, b, heightM] : null
}

function choose(next: Source): void {
  source.value = next
  draft.remove(...draft.transmitterFiles())
  applySite()
}

const siteFields = computed(() => {
  const columns = draft.tableOf(draft.fileOf(ueFlies.value ? 'flight-log' : 'survey')?.id)?.columns ?? []
  const inMetres = columns.some(({ role }) => role === 'rx_x') && !columns.some(({ role }) => role === 'rx_zone')
  return inMetres
    ? [
        { label: draft.options.crs ? 'x, as in the file' : 'x (east)', unit: 'm' },
        { label: draft.options.crs ? 'y, as in the file' : 'y (north)', unit: 'm' },
      ]
    : [
        { label: 'Latitude', unit: '°', min: -90, max: 90 },
        { label: 'Longitude', unit: '°', min: -180, max: 180 },
      ]
})

/** Without any, every cell is kept. */
const hasSiteColumns = computed(() =>
  draft.tableOf(draft.fileOf('survey')?.id)?.columns.some(({ role }) => /^tx_(lat|x)/.test(role ?? '')),
)

function setSite(index: number, value: number | null): void {
  site.value[index] = value
  applySite()
}
</script>

<template>
  <UiSection title="Transmitter">
    <UiSelect label="Position from" :options="sources" :model-value="source" @update:model-value="choose" />
    <template v-if="source === 'site'">
      <div class="columns">
        <UiNumber
          v-for="(field, index) in siteFields"
          :key="index"
          v-bind="field"
          empty=""
          :digits="8"
          :model-value="site[index]"
          @update:model-value="setSite(index, $event)"
        />
      </div>
      <UiNumber
        label="Site height"
        unit="m"
        hint="Of the antenna, above ground."
        empty=""
        :min="0"
        :max="10_000"
        :model-value="site[2]"
        @update:model-value="setSite(2, $event)"
      />
      <p v-if="!draft.options.site" class="help">The site is used once all three are filled in.</p>
    </template>
    <UiButton v-else-if="source !== 'columns' && !companion" @click="draft.pick(source)">
      Choose a {{ KIND_LABELS[source].toLowerCase() }}…
    </UiButton>
    <UiSwitch
      v-if="source === 'sites' || (source === 'columns' && (hasSiteColumns || draft.options.locateSites))"
      v-model="draft.options.locateSites"
      label="Keep cells with no position"
      hint="They can be located from their readings."
    />
    <FlightClock v-if="source === 'flight-log'" />
  </UiSection>
</template>
