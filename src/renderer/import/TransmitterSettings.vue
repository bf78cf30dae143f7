<script setup lang="ts">
import { computed, ref, toRef, watch } from 'vue'
import { UiButton, UiNumber, UiSection, UiSelect } from '../ui'
import { type Draft, KIND_LABELS, useDraft } from './draft'

const SOURCES = [
  { value: 'columns', label: 'Columns of the file' },
  { value: 'site', label: 'Fixed site' },
  { value: 'sites', label: 'Site list, matched by cell id' },
  { value: 'flight-log', label: 'Flight log, joined by time' },
] as const
type Source = Draft['transmitter']

const draft = useDraft()
const companion = computed(() => draft.fileOf('sites') ?? draft.fileOf('flight-log'))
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

function applySite(): void {
  const [a, b, heightM] = site.value
  draft.options.site = source.value === 'site' && a !== null && b !== null && heightM !== null ? [a, b, heightM] : null
}

function choose(next: Source): void {
  source.value = next
  draft.remove('sites', 'flight-log')
  applySite()
}

const siteFields = computed(() => {
  const columns = draft.tableOf(draft.fileOf('survey')?.id)?.columns ?? []
  const inMetres = columns.some(({ role }) => role === 'rx_x') && !columns.some(({ role }) => role === 'rx_zone')
  return inMetres
    ? [
        { label: 'x (east)', unit: 'm' },
        { label: 'y (north)', unit: 'm' },
      ]
    : [
        { label: 'Latitude', unit: '°', min: -90, max: 90 },
        { label: 'Longitude', unit: '°', min: -180, max: 180 },
      ]
})

function setSite(index: number, value: number | null): void {
  site.value[index] = value
  applySite()
}
</script>

<template>
  <UiSection title="Transmitter">
    <UiSelect label="Position from" :options="SOURCES" :model-value="source" @update:model-value="choose" />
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
        help="Of the antenna, above ground."
        empty=""
        :min="0"
        :max="10_000"
        :model-value="site[2]"
        @update:model-value="setSite(2, $event)"
      />
    </template>
    <UiButton v-else-if="source !== 'columns' && !companion" @click="draft.pick(source)">
      Choose a {{ KIND_LABELS[source].toLowerCase() }}…
    </UiButton>
    <div v-if="source === 'flight-log'" class="columns">
      <UiNumber
        v-model="draft.options.clockOffsetS"
        label="Clock offset"
        unit="s"
        help="Added to the measurements’ times."
      />
      <UiNumber
        v-model="draft.options.maxGapS"
        label="Largest gap"
        unit="s"
        :min="0.001"
        help="Between two fixes of the log."
      />
    </div>
  </UiSection>
</template>
