<script setup lang="ts">
import { computed } from 'vue'
import { useMapStore } from '../../stores'
import { formatPercent, formatQuantity, UiWarnings } from '../../ui'

const map = useMapStore()
const coverage = computed(() => map.result?.coverage)
const ground = computed(() => {
  const { areas = [] } = map.result?.request ?? {}
  const outdoorOnly = Boolean(coverage.value?.counted.outdoorsBy)
  return areas.length > 0
    ? `the drawn area${outdoorOnly ? ', outdoors,' : ''}`
    : outdoorOnly
      ? 'the outdoor ground'
      : 'the map'
})
</script>

<template>
  <section class="stack headline" aria-label="Covered share">
    <template v-if="coverage">
      <p class="row">
        <strong class="numeric share">{{ formatPercent(coverage.counted.coveredShare) }}</strong>
        <span class="muted">
          of {{ ground }} reaches {{ formatQuantity(coverage.thresholdDbm, 'dBm', 0)
          }}{{
            coverage.counted.unknownShare >= 0.005
              ? `, and ${formatPercent(coverage.counted.unknownShare)} is unknown`
              : ''
          }}
        </span>
      </p>
      <UiWarnings :texts="map.result?.warnings ?? []" />
    </template>
    <p v-else class="row muted" role="status">
      {{
        map.error
          ? 'There is no coverage figure, since the map could not be made.'
          : 'Coverage follows once the map is made.'
      }}
    </p>
  </section>
</template>

<style scoped>
.headline {
  gap: 8px;
  padding: 10px 14px;
}
/* Two lines, so that the controls below stay put as the figure changes. */
p {
  min-height: 37px;
  font-size: 12px;
}
.share {
  flex: none;
  font-size: 22px;
  font-weight: 620;
}
</style>
