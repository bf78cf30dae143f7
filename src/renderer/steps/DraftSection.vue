<script setup lang="ts">
import { PencilRuler } from '@lucide/vue'
import { computed, ref, watch } from 'vue'
import { DRAFT_POWER_DBM, draftRadioSchema } from '../../core/learn/draft/model'
import { DEFAULT_ANTENNA } from '../../core/radio/beams'
import type { RadioSetup } from '../../core/radio/types'
import { api } from '../api'
import ArrayFields from '../import/ArrayFields.vue'
import { useLayersStore, useProjectStore, useTask } from '../stores'
import { UiNotice, UiNumber, UiSection, UiSwitch } from '../ui'
import RunButton from '../views/common/RunButton.vue'

const { minValue, maxValue } = draftRadioSchema.shape.frequencyGhz

const [project, layers] = [useProjectStore(), useLayersStore()]
const task = useTask('Drafting')
const shown = computed(() => (project.model?.method === 'draft' ? project.model : undefined))

function startingRadio(): Pick<RadioSetup, 'frequencyGhz' | 'txPowerDbm' | 'antenna'> {
  const { frequencyGhz = null, txPowerDbm = null, antenna = null } = (shown.value ?? project.survey)?.radio ?? {}
  const described = antenna?.kind === 'unknown' ? null : JSON.parse(JSON.stringify(antenna))
  return { frequencyGhz, txPowerDbm: txPowerDbm ?? DRAFT_POWER_DBM, antenna: described }
}

const radio = ref(startingRadio())
watch([() => shown.value?.revision, () => project.surveyId], () => (radio.value = startingRadio()))

const hasAntenna = computed({
  get: () => radio.value.antenna !== null,
  set: (on) => (radio.value.antenna = on ? structuredClone(DEFAULT_ANTENNA) : null),
})
const hasNewGround = computed(() =>
  Object.values(layers.groundIds).some((id) => id !== null && shown.value?.groundIds.includes(id) === false),
)

async function run(): Promise<void> {
  const input = { ...layers.groundIds, radio: JSON.parse(JSON.stringify(radio.value)), replaceId: shown.value?.id }
  await task.run((call) => api.models.draft(input, call))
}
</script>

<template>
  <UiSection title="Draft" hint="Predicts from terrain and buildings, with no survey.">
    <div class="columns">
      <UiNumber
        v-model="radio.frequencyGhz"
        label="Frequency"
        unit="GHz"
        empty="Needed"
        hint="Of the carrier."
        :min="minValue ?? undefined"
        :max="maxValue ?? undefined"
      />
      <UiNumber
        v-model="radio.txPowerDbm"
        label="Transmit power"
        unit="dBm"
        hint="Per resource element."
        :min="-300"
        :max="150"
      />
    </div>
    <UiSwitch v-model="hasAntenna" label="Beamforming antenna" hint="Its best beam’s gain is added to the RSRP." />
    <ArrayFields v-if="radio.antenna?.kind === 'array'" :model-value="radio.antenna" />
    <UiNotice v-if="hasNewGround || shown?.stale" tone="warning">
      The terrain or the buildings have changed since this draft. Update it to use them.
    </UiNotice>
    <RunButton
      :task
      :icon="PencilRuler"
      :secondary="Boolean(project.model ?? project.survey)"
      :blocker="radio.frequencyGhz === null ? 'Give the frequency first.' : null"
      @run="run"
    >
      {{ shown ? 'Update the draft' : 'Make a draft' }}
    </RunButton>
  </UiSection>
</template>
