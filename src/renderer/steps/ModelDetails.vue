<script setup lang="ts">
import { computed } from 'vue'
import { describeCorrections } from '../../core/learn/auto/correct/corrections'
import { BEAM_TERMS } from '../../core/present/diagnostics/beam-table'
import { newSiteSentences } from '../../core/present/diagnostics/new-site'
import type { FittedSummary } from '../api'
import { inAppWords } from '../import/wording'
import { useLayersStore } from '../stores'
import { useTrainingStore } from '../stores/training'
import { formatCount, formatNumber, formatPercent, formatQuantity } from '../ui'
import { UiButton, UiFacts, UiFold, UiNotice, UiSection, UiSwitch, UiWarnings } from '../ui'
import BeamTable from '../views/diagnostics/BeamTable.vue'
import { verdictOn } from '../views/diagnostics/verdict'

const { model } = defineProps<{ model: FittedSummary }>()

const layers = useLayersStore()
const training = useTrainingStore()

const errors = computed(() => {
  const { baselines, ...own } = model.validation
  return [
    { name: 'This model', ...own },
    { name: 'Nearest neighbours', ...baselines.knn },
    { name: 'Log-distance law', ...baselines.logDistance },
  ]
})

const verdict = computed(() => verdictOn(model))

const trust = computed(() => {
  const { coverage90, split, newSite } = model.validation
  return [
    { label: 'Inside the 90\u00a0% interval', value: formatPercent(coverage90) },
    ...(newSite && newSite.split !== split
      ? [{ label: 'RMSE from a new position', value: formatQuantity(newSite.rmseDb, 'dB') }]
      : []),
  ]
})

const corrected = computed(() => describeCorrections(model.corrections))

const laws = computed(() => [
  { name: 'LOS', law: model.los, share: model.losFraction },
  { name: 'NLOS', law: model.nlos, share: 1 - model.losFraction },
])
</script>

<template>
  <UiSection
    title="Held-out error"
    :hint="`Predicted minus measured, on ${formatCount(model.validation.links, 'link')} held out of training: ${model.validation.split}. ${newSiteSentences(model.validation)}`"
  >
    <template v-if="model.stale">
      <UiNotice tone="warning">Stale. {{ model.stale }}</UiNotice>
      <UiButton v-if="model.surveyId" :disabled="training.task.running" @click="training.retrain(model)"
        >Train again</UiButton
      >
    </template>
    <UiNotice :tone="verdict.tone">{{ verdict.text }}</UiNotice>
    <table class="table errors" aria-label="Held-out error in dB">
      <thead>
        <tr>
          <th>dB</th>
          <th>Mean</th>
          <th>SD</th>
          <th>RMSE</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="row in errors" :key="row.name">
          <th scope="row">{{ row.name }}</th>
          <td v-for="key in ['meanErrorDb', 'sdDb', 'rmseDb'] as const" :key="key">{{ formatNumber(row[key], 1) }}</td>
        </tr>
      </tbody>
    </table>
    <UiFacts :facts="trust" />
    <UiWarnings :texts="model.warnings.map((warning) => inAppWords(warning))" />
    <BeamTable :validation="model.validation" :title="BEAM_TERMS" />
    <div>
      <UiFold title="Path-loss laws">
        <table class="table">
          <thead>
            <tr>
              <th>Class</th>
              <th>α</th>
              <th>β [dB]</th>
              <th>σ [dB]</th>
              <th>Links</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="{ name, law, share } in laws" :key="name">
              <th scope="row">{{ name }}</th>
              <td>{{ formatNumber(law?.alpha, 2) }}</td>
              <td>{{ formatNumber(law?.betaDb, 1) }}</td>
              <td>{{ formatNumber(law?.sigmaDb, 1) }}</td>
              <td>{{ formatPercent(share) }}</td>
            </tr>
          </tbody>
        </table>
        <p class="help">Gain = β − 10 α log₁₀(range in m), with a spread of σ.</p>
      </UiFold>
      <UiFold title="Settings that validation chose"><UiFacts :facts="model.choices" /></UiFold>
    </div>
  </UiSection>
  <UiSection
    v-if="corrected.length > 0"
    title="Corrected"
    hint="From the beams of clear links. The survey is kept as it was imported."
  >
    <UiFacts :facts="corrected" />
    <UiSwitch v-if="layers.hasTracks" v-model="layers.visible.tracks" label="Draw the tracks on the map" />
  </UiSection>
</template>

<style scoped>
table {
  font-size: 12px;
}
.errors tbody tr:first-child > * {
  font-weight: 620;
}
</style>
