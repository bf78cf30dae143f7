<script setup lang="ts">
import { computed } from 'vue'
import { useMapStore } from '../../stores'
import { formatPercent, formatQuantity, UiFacts } from '../../ui'
import ChartFigure from '../chart/ChartFigure.vue'
import { chartColours } from '../chart/colours'
import { cdfChart } from './cdf-chart'

const map = useMapStore()
const coverage = computed(() => map.result?.coverage)

const facts = computed(() => {
  if (!coverage.value) return []
  const { coveredM2, areaM2, meanProbability, unknownShare } = coverage.value
  const [unit, sizeM2] = areaM2 >= 1e6 ? ['km²', 1e6] : ['ha', 1e4]
  const [covered, whole] = [formatQuantity(coveredM2 / sizeM2, '', 2), formatQuantity(areaM2 / sizeM2, unit, 2)]
  return [
    { label: 'Covered area', value: `${covered} of ${whole}` },
    { label: 'Allowing for uncertainty', value: formatPercent(meanProbability) },
    { label: 'Area with no evidence', value: formatPercent(unknownShare) },
  ]
})
</script>

<template>
  <div v-if="coverage" class="stack coverage">
    <p>
      <strong class="numeric share">{{ formatPercent(coverage.coveredShare) }}</strong>
      <span class="muted"> of the map reaches {{ formatQuantity(coverage.thresholdDbm, 'dBm', 0) }}</span>
    </p>
    <UiFacts :facts />
    <ChartFigure :chart="cdfChart(coverage, chartColours)" />
  </div>
  <p v-else class="help" role="status">
    {{
      map.error
        ? 'There is no coverage figure, since the map could not be made.'
        : 'Coverage follows once the map is made.'
    }}
  </p>
</template>

<style scoped>
.coverage {
  --plot-height: 150px;
  gap: 8px;
}
.share {
  font-size: 20px;
  font-weight: 620;
}
</style>
