<script setup lang="ts">
import { ArrowRight, Columns2, Play, Plus } from '@lucide/vue'
import { computed, useTemplateRef } from 'vue'
import type { Method } from '../../core/learn/types'
import type { ModelSummary } from '../api'
import { inAppWords } from '../import/wording'
import { useLayersStore, useProjectStore, useShellStore } from '../stores'
import { useTrainingStore } from '../stores/training'
import { formatQuantity, UiButton, UiFold, UiNotice, UiNumber, UiProgress, UiSection, UiSelect, UiSwitch } from '../ui'
import DraftDetails from './DraftDetails.vue'
import DraftSection from './DraftSection.vue'
import ItemList from './ItemList.vue'
import ModelDetails from './ModelDetails.vue'

const METHODS: { value: Method; label: string; help: string }[] = [
  { value: 'auto', label: 'Automatic (recommended)', help: 'Chooses its own settings, and says how sure it is.' },
  { value: 'paper', label: 'Paper', help: 'The published method, which tells LOS from the beam powers.' },
  { value: 'conventional', label: 'Conventional', help: 'The paper’s baseline, which tells LOS from gain alone.' },
]

const [project, shell, layers, training] = [useProjectStore(), useShellStore(), useLayersStore(), useTrainingStore()]
const surveys = computed(() => project.summary.surveys.map(({ id, name }) => ({ value: id, label: name })))
const methodHelp = computed(() => METHODS.find(({ value }) => value === training.settings.method)?.help)
const detailOf = (model: ModelSummary): string =>
  model.method === 'draft'
    ? `uncalibrated · ${model.radio.frequencyGhz} GHz`
    : `${METHODS.find(({ value }) => value === model.method)?.label.split(' ')[0]} · RMSE ${formatQuantity(model.validation.rmseDb, 'dB')}`

const form = useTemplateRef('form')
function showForm(): void {
  const section: HTMLElement | undefined = form.value?.$el
  section?.scrollIntoView()
  section?.querySelector('select')?.focus()
}
</script>

<template>
  <UiNotice v-if="training.task.error" class="failure" tone="danger">{{ inAppWords(training.task.error) }}</UiNotice>
  <UiSection v-if="project.summary.models.length > 0" title="Models">
    <template v-if="project.model" #actions>
      <UiButton v-if="project.survey" small variant="ghost" :icon="Plus" label="New model" @click="showForm" />
      <UiButton
        v-if="project.summary.models.length > 1"
        small
        variant="ghost"
        :icon="Columns2"
        label="Side by side"
        @click="shell.view = 'compare'"
      />
      <UiButton small variant="primary" :icon="ArrowRight" @click="shell.step = 'predict'">Next: predict</UiButton>
    </template>
    <ItemList
      kind="models"
      label="Models"
      :items="project.summary.models"
      :active-id="project.modelId"
      :detail-of
      @choose="project.modelId = $event"
    />
  </UiSection>
  <DraftDetails v-if="project.model?.method === 'draft'" :model="project.model" />
  <ModelDetails v-else-if="project.model" :model="project.model" />
  <UiSection v-if="project.survey" ref="form" title="Train">
    <UiSelect
      v-if="surveys.length > 1"
      v-model="project.surveyId"
      label="Survey"
      hint="The measurements to learn from."
      :options="surveys"
    />
    <UiSelect v-model="training.settings.method" label="Method" :hint="methodHelp" :options="METHODS" />
    <UiSwitch
      v-if="layers.knownBuildings && training.settings.method === 'auto'"
      v-model="training.withBuildings"
      label="Use the known buildings"
      hint="A first guess, which the measurements can overrule."
    />
    <UiFold title="Expert settings">
      <UiSwitch
        v-if="training.settings.method === 'auto'"
        :model-value="training.settings.correct ?? true"
        label="Correct the survey"
        hint="Positions, compass, clock and body loss, where the beams show them, and a log of serving cells only."
        @update:model-value="training.settings.correct = $event"
      />
      <UiNumber
        v-model="training.settings.cellM"
        label="Cell size"
        unit="m"
        hint="Of the obstacle map. Left empty, validation chooses."
        empty="Automatic"
        :min="0.1"
        :max="5000"
      />
      <UiNumber
        v-if="training.settings.method !== 'auto'"
        v-model="training.settings.lambda"
        label="Line-of-sight threshold"
        hint="The probability, 0 to 1, above which a link counts as clear: the paper’s λ."
        empty="Automatic"
        :min="0.001"
        :max="0.999"
        :step="0.05"
      />
      <UiNumber
        v-model="training.settings.seed"
        label="Seed"
        hint="The same survey and seed give the same model."
        integer
        :min="0"
        :max="2 ** 31 - 1"
      />
    </UiFold>
    <div v-if="training.task.running" class="row" role="group" aria-label="Training progress">
      <div class="grow">
        <p class="help truncate stage">{{ training.task.stage || 'Starting' }}</p>
        <UiProgress label="Training" :fraction="training.task.fraction" />
      </div>
      <UiButton @click="training.task.cancel()">Cancel</UiButton>
    </div>
    <UiButton v-else :variant="project.model ? 'secondary' : 'primary'" :icon="Play" @click="training.train()">
      {{ project.model ? 'Train another model' : 'Train' }}
    </UiButton>
  </UiSection>
  <DraftSection v-if="layers.hasGround" />
</template>

<style scoped>
.failure {
  margin: 10px 14px;
}
.stage {
  margin-bottom: 4px;
}
</style>
