<script setup lang="ts">
import { computed } from 'vue'
import { describeAntenna } from '../../core/radio/describe'
import { frameName, latLonText } from '../../core/world/frame'
import type { SurveyEnd } from '../../core/plan/maps/sites'
import type { RadioSetup } from '../../core/radio/types'
import { droppedLinesText } from '../../core/survey/describe'
import { api, type SurveySummary } from '../api'
import { attempt } from '../shell/project-actions'
import { formatCount, formatLength, formatNumber, formatQuantity } from '../ui'
import { UiFacts, UiFold, UiNumber, UiSection } from '../ui'

const { survey } = defineProps<{ survey: SurveySummary }>()

function describeEnd({ sites, lowM, highM }: SurveyEnd): string {
  const heights =
    highM - lowM < 0.5
      ? formatQuantity(lowM, 'm', lowM < 10 ? 1 : 0)
      : `${formatNumber(lowM)}–${formatQuantity(highM, 'm', 0)}`
  return `${sites.length > 0 ? formatCount(sites.length, 'position') : 'Many positions'}, ${heights}`
}

const facts = computed(() => {
  const { bounds, frame, sites, radio, tilts, network } = survey
  const isUnplaced = network.sites.length > 0 && network.sites.every(({ position }) => position === 'unknown')
  return [
    { label: 'Area', value: `${formatLength(bounds.maxX - bounds.minX)} × ${formatLength(bounds.maxY - bounds.minY)}` },
    { label: 'Coordinates', value: frameName(frame) },
    ...(frame.kind === 'local' ? [] : [{ label: 'Place', value: latLonText(frame.origin) }]),
    { label: 'Transmitter', value: isUnplaced ? 'Position not known' : describeEnd(sites.tx) },
    ...tilts,
    { label: 'Receiver', value: describeEnd(sites.rx) },
    { label: 'Antenna', value: radio.antenna ? describeAntenna(radio) : 'No beams' },
  ]
})

function setRadio(radio: Partial<Pick<RadioSetup, 'txPowerDbm' | 'frequencyGhz'>>): void {
  void attempt('Editing the survey', () => api.surveys.setRadio({ id: survey.id, radio }))
}
</script>

<template>
  <UiSection title="This survey">
    <UiFacts :facts />
    <div>
      <UiFold
        v-if="survey.account"
        :title="`Rows: ${formatNumber(survey.account.rowsKept)} kept of ${formatNumber(survey.account.rowsRead)}`"
      >
        <p class="help files">From {{ survey.account.files.join(', ') }}</p>
        <div v-for="dropped in survey.account.dropped" :key="dropped.reason">
          <UiFacts :facts="[{ label: dropped.reason, value: formatNumber(dropped.count) }]" />
          <p class="help">{{ droppedLinesText(dropped, survey.account.files.length) }}</p>
        </div>
      </UiFold>
      <UiFold title="Radio settings">
        <UiNumber
          label="Transmit power"
          unit="dBm"
          hint="Per resource element, before beam gain. Not EIRP."
          empty="Unknown (0 is used)"
          :min="-100"
          :max="100"
          :model-value="survey.radio.txPowerDbm"
          @update:model-value="setRadio({ txPowerDbm: $event })"
        />
        <UiNumber
          label="Frequency"
          unit="GHz"
          hint="For the loss from terrain and buildings, and the Fresnel zone of link profiles."
          empty="Unknown"
          :min="0.001"
          :max="1000"
          :model-value="survey.radio.frequencyGhz"
          @update:model-value="setRadio({ frequencyGhz: $event })"
        />
      </UiFold>
    </div>
  </UiSection>
</template>

<style scoped>
.files {
  overflow-wrap: anywhere;
}
</style>
