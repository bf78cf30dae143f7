<script setup lang="ts">
import { computed } from 'vue'
import { LAYERS } from '../../../core/plan/maps/layers'
import { useMapStore } from '../../stores'
import { formatPercent, formatQuantity, UiFacts } from '../../ui'
import ChartFigure from '../chart/ChartFigure.vue'
import { chartColours } from '../chart/colours'
import { cdfChart } from './cdf-chart'

const map = useMapStore()
const coverage = computed(() => map.result?.coverage)

const facts = computed(() => {
  if (!coverage.value) return []
  const { areaM2, coveredShare, uncoveredShare, unknownShare, guessedShare, meanProbability, outdoorsBy } =
    coverage.value.counted
  const [unit, sizeM2] = areaM2 >= 1e6 ? ['km²', 1e6] : ['ha', 1e4]
  const [covered, whole] = [
    formatQuantity((coveredShare * areaM2) / sizeM2, '', 2),
    formatQuantity(areaM2 / sizeM2, unit, 2),
  ]
  return [
    { label: 'Not covered', value: formatPercent(uncoveredShare) },
    { label: 'Unknown ground', value: formatPercent(unknownShare) },
    { label: 'Covered area', value: `${covered} of ${whole}` },
    { label: 'Allowing for uncertainty', value: formatPercent(meanProbability) },
    ...(unknownShare >= 0.005 ? [{ label: 'Guessing the unknown', value: formatPercent(guessedShare) }] : []),
    ...(outdoorsBy ? [{ label: 'Indoors is told by', value: outdoorsBy }] : []),
  ]
})
const chart = computed(() => {
  const { percentiles } = coverage.value?.counted ?? {}
  if (!coverage.value || !percentiles) return null
  const { layer } = map
  return layer === 'sinr_db' || layer === 'throughput_mbps'
    ? cdfChart(percentiles[layer], LAYERS[layer], null, chartColours.value)
    : cdfChart(percentiles.signal_dbm, LAYERS[map.powerLayer], coverage.value.thresholdDbm, chartColours.value)
})
</script>

<template>
  <div v-if="coverage" class="stack coverage">
    <UiFacts :facts />
    <ChartFigure v-if="chart" :chart />
  </div>
</template>

<style scoped>
.coverage {
  --plot-height: 150px;
  gap: 8px;
}
</style>
