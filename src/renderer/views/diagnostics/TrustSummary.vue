<script setup lang="ts">
import { computed } from 'vue'
import { newSiteSentences } from '../../../core/present/diagnostics/new-site'
import type { FittedSummary } from '../../api'
import { formatCount, formatNumber, formatQuantity, UiNotice } from '../../ui'
import { verdictOn } from './verdict'

const { validation, method } = defineProps<Pick<FittedSummary, 'validation' | 'method'>>()

const tiles = computed(() => {
  const { rmseDb, meanErrorDb, sdDb, coverage90, baselines } = validation
  const [knnDb, lawDb] = [baselines.knn, baselines.logDistance].map((stats) => formatNumber(stats.rmseDb, 1))
  const bias = Math.abs(meanErrorDb) < 1 ? 'Little bias' : meanErrorDb > 0 ? 'Too hopeful' : 'Too cautious'
  const honesty = coverage90 < 0.85 ? 'Too sure of itself' : coverage90 > 0.95 ? 'Wider than needed' : 'As it should be'
  return [
    { label: 'RMSE', value: formatQuantity(rmseDb, 'dB'), note: `kNN ${knnDb}, log-distance ${lawDb}` },
    { label: 'Mean error', value: formatQuantity(meanErrorDb, 'dB'), note: bias },
    { label: 'SD of the error', value: formatQuantity(sdDb, 'dB'), note: 'Shadowing included' },
    { label: 'Inside the 90 % interval', value: formatQuantity(100 * coverage90, '%', 0), note: honesty },
  ]
})

const verdict = computed(() => verdictOn({ method, validation }))
</script>

<template>
  <section class="card stack summary" aria-label="Held-out accuracy">
    <dl>
      <div v-for="tile in tiles" :key="tile.label">
        <dt class="help">{{ tile.label }}</dt>
        <dd class="numeric value">{{ tile.value }}</dd>
        <dd class="help">{{ tile.note }}</dd>
      </div>
    </dl>
    <p class="help">
      Predicted minus measured, on {{ formatCount(validation.links, 'link') }} held out of training:
      {{ validation.split }}. {{ newSiteSentences(validation) }}
    </p>
    <UiNotice v-if="verdict.tone === 'warning'" tone="warning">{{ verdict.text }}</UiNotice>
  </section>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: repeat(4, auto);
  gap: 12px;
}
.summary {
  gap: 8px;
}
.value {
  font-size: 20px;
  font-weight: 620;
  line-height: 1.3;
}
</style>
