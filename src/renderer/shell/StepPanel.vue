<script setup lang="ts">
import { BrainCircuit, Database, Download, Radar, Route } from '@lucide/vue'
import { computed, useTemplateRef, watch, type Component } from 'vue'
import DataStep from '../steps/DataStep.vue'
import ModelStep from '../steps/ModelStep.vue'
import PredictStep from '../steps/PredictStep.vue'
import { useLayersStore, useProjectStore, useShellStore } from '../stores'
import { usePanelsStore } from '../stores/panels'
import type { Step } from '../stores/shell'
import { useTrainingStore } from '../stores/training'
import { UiButton, UiNotice, UiState, UiTabs, type Choice } from '../ui'
import ExportPanel from '../views/export/ExportPanel.vue'
import PlanPanel from '../views/plan/PlanPanel.vue'
import PanelSplitter from './PanelSplitter.vue'

const STEPS: (Choice<Step> & { panel: Component })[] = [
  {
    value: 'data',
    label: 'Data',
    icon: Database,
    panel: DataStep,
    hint: 'Bring in measurements, or simulate them.',
  },
  {
    value: 'model',
    label: 'Model',
    icon: BrainCircuit,
    panel: ModelStep,
    hint: 'Learn from a survey, or draft from the ground alone.',
  },
  {
    value: 'predict',
    label: 'Predict',
    icon: Radar,
    panel: PredictStep,
    hint: 'Map the coverage from any position.',
  },
  {
    value: 'plan',
    label: 'Plan',
    icon: Route,
    panel: PlanPanel,
    hint: 'Find where to fly, and where to measure next.',
  },
  {
    value: 'export',
    label: 'Export',
    icon: Download,
    panel: ExportPanel,
    hint: 'Hand over maps, tables and the report.',
  },
]

const [shell, project, layers] = [useShellStore(), useProjectStore(), useLayersStore()]
const room = usePanelsStore().steps
const index = computed(() => STEPS.findIndex(({ value }) => value === shell.step))
const step = computed(() => STEPS[index.value])

// A fit's outcome stands at the top of its step, and the button that began it further down.
const [body, training] = [useTemplateRef('body'), useTrainingStore()]
watch(
  () => training.task.running,
  (running) => !running && shell.step === 'model' && body.value?.scrollTo(0, 0),
)

/** The earlier step that must come first, if any. */
const missing = computed(() => {
  if (shell.step === 'data' || project.model) return null
  if (project.survey || layers.hasGround) {
    const text = `This step works from ${project.survey ? 'a model of the survey' : 'a draft of the ground'}.`
    return shell.step === 'model' ? null : { step: STEPS[1], title: 'No model yet', text }
  }
  return {
    step: STEPS[0],
    title: 'No survey yet',
    text: 'Start from measurements, real or simulated, or from terrain and buildings.',
  }
})
</script>

<template>
  <aside class="steps" aria-label="Steps">
    <div v-if="room.folded" class="rail">
      <UiButton
        v-for="{ value, label, icon } in STEPS"
        :key="value"
        variant="ghost"
        :icon
        :label
        @click="shell.step = value"
      />
    </div>
    <UiTabs
      v-show="!room.folded"
      v-model="shell.step"
      :style="{ width: `${room.sizePx - 1}px` }"
      label="Steps"
      :tabs="STEPS"
      stacked
    >
      <div ref="body" :key="step.value" class="body">
        <h2 class="visually-hidden">{{ step.label }}</h2>
        <UiNotice v-if="project.isDraft && index > 1" class="draft" tone="warning">
          From an uncalibrated draft: nothing was measured.
        </UiNotice>
        <UiState v-if="missing" :icon="missing.step.icon" :title="missing.title" :text="missing.text">
          <UiButton variant="primary" @click="shell.step = missing.step.value">Go to {{ missing.step.label }}</UiButton>
        </UiState>
        <component :is="step.panel" v-else />
      </div>
    </UiTabs>
    <PanelSplitter label="Width of the steps" :room edge="right" />
  </aside>
</template>

<style scoped>
.steps {
  position: relative;
  display: flex;
  min-height: 0;
  border-right: 1px solid var(--border);
  background: var(--surface);
}
.body {
  position: relative;
  flex: 1;
  overflow-y: auto;
}
/* The tabs' own line closes the top. */
.body > :deep(h2 + section) {
  border-top: 0;
}
.rail {
  display: grid;
  align-content: start;
  gap: 6px;
  padding: 5px;
}
.draft {
  margin: 10px 14px;
}
</style>
