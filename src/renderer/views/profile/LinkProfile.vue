<script setup lang="ts">
import { useThrottle } from '@vueuse/core'
import { computed } from 'vue'
import { UNKNOWN_EVIDENCE } from '../../../core/plan/maps/unknown'
import { HIGHEST_ALTITUDE_M, type LinkProfile } from '../../../core/plan/types'
import { api } from '../../api'
import { shownCredits } from '../../basemap/credits'
import { useMapStore, useProjectStore, useQuery } from '../../stores'
import { formatLength, formatNumber, formatPercent, formatQuantity, UiFacts, UiState, type Fact } from '../../ui'
import ChartFigure from '../chart/ChartFigure.vue'
import { chartColours } from '../chart/colours'
import QueryState from '../common/QueryState.vue'
import { describeProfileAt, profileChart } from './profile-chart'

/** A dragged end asks this often, so that each answer arrives before the next question replaces it. */
const ASK_EVERY_MS = 120
const WELL_SURVEYED = 0.7

const project = useProjectStore()
const map = useMapStore()
const link = useThrottle(
  computed(() => map.link),
  ASK_EVERY_MS,
  true,
)
const query = useQuery(
  'Tracing the link',
  () => project.model && link.value && { modelId: project.model.id, request: link.value },
  api.maps.profile,
)

const ends = computed<[string, string]>(() => {
  const site = map.siteName(map.probedSite)
  return map.request?.fixed === 'rx' ? ['the picked point', site] : [site, 'the picked point']
})

const surveyedText = (evidence: number): string =>
  evidence < UNKNOWN_EVIDENCE ? 'No' : evidence < WELL_SURVEYED ? 'Thinly' : 'Well'

function factsOf(profile: LinkProfile): Fact[] {
  const altitude = (valueM: number | null): string =>
    valueM === null ? `>\u00a0${formatLength(HIGHEST_ALTITUDE_M)}` : formatQuantity(valueM, 'm', 0)
  return [
    { label: 'Line of sight', value: formatPercent(profile.pLos) },
    { label: 'Gain', value: `${formatNumber(profile.gainDb, 1)} ± ${formatQuantity(profile.gainSdDb, 'dB')}` },
    { label: 'RSRP', value: formatQuantity(profile.rsrpDbm, 'dBm') },
    ...(profile.bestBeam === null ? [] : [{ label: 'Best beam', value: String(profile.bestBeam) }]),
    { label: 'Range', value: formatLength(profile.rangeM) },
    { label: 'Path surveyed', value: surveyedText(profile.evidence) },
    { label: 'Lowest clear altitude', value: altitude(profile.clearAltitudeM) },
    { label: `Fresnel-clear, ${profile.frequencyGhz} GHz`, value: altitude(profile.fresnelClearAltitudeM) },
  ]
}
</script>

<template>
  <UiState
    v-if="!map.link"
    title="No link picked"
    text="Click the map to see the path from there, and what blocks it."
  />
  <QueryState v-else-if="!query.data" :query subject="the link profile" />
  <div v-else class="profile">
    <div class="stack grow main">
      <ChartFigure
        class="grow"
        hide-summary
        :credits="shownCredits()"
        :chart="profileChart(query.data, ends, chartColours)"
        :describe="([{ value }]) => describeProfileAt(query.data!, (value as number[])[0])"
      />
      <p v-for="warning in query.data.warnings" :key="warning" class="help warning">{{ warning }}</p>
    </div>
    <div class="stack side" role="region" aria-label="Link figures" tabindex="0">
      <UiFacts :facts="factsOf(query.data)" />
    </div>
  </div>
</template>

<style scoped>
.profile {
  --plot-height: 70px;
  display: flex;
  flex: 1;
  gap: 14px;
  min-width: 0;
  min-height: 0;
  padding: 6px 12px 8px;
}
.main {
  gap: 0;
}
/* The dock is low, so the legend takes the title's line. */
.profile :deep(h3) {
  opacity: 0;
}
.profile :deep(.frame) {
  margin-top: -24px;
}
.profile :deep(figure > .row > button) {
  z-index: 1;
}
.side {
  flex: none;
  gap: 6px;
  width: 200px;
  padding-top: 4px;
  overflow-y: auto;
}
.side :deep(dl) {
  gap: 3px;
}
.side :deep(dt) {
  max-width: 72%;
}
.warning {
  color: var(--warning);
}
</style>
