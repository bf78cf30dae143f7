<script setup lang="ts">
import { ArrowRight, Download, FileUp, Plus } from '@lucide/vue'
import { PRESETS, type Preset } from '../../core/simulate/scenario'
import { TEMPLATE_NAMES, TEMPLATES } from '../../core/survey/templates'
import { api, type ScenarioSummary, type SurveySummary } from '../api'
import { runCommand } from '../shell/commands'
import { attempt, choose } from '../shell/project-actions'
import { useProjectStore, useShellStore } from '../stores'
import { formatCount, UiButton, UiMenu, UiSection } from '../ui'
import GroundSection from './GroundSection.vue'
import ItemList from './ItemList.vue'
import SurveyDetails from './SurveyDetails.vue'
import SurveySites from './SurveySites.vue'
import SurveyWarnings from './SurveyWarnings.vue'

const [project, shell] = [useProjectStore(), useShellStore()]

async function addScenario({ label, scenario }: Preset): Promise<void> {
  if (await attempt('Adding a scenario', () => api.scenarios.add({ name: label, scenario }))) shell.view = 'scenario'
}

async function loadScenario(): Promise<void> {
  const [file] = await choose('json')
  if (file && (await attempt('Adding a scenario', () => api.scenarios.load({ file })))) shell.view = 'scenario'
}

function showScenario(id: string): void {
  project.scenarioId = id
  shell.view = 'scenario'
}

function showSurvey(id: string): void {
  project.surveyId = id
  if (shell.view === 'scenario') shell.view = 'map'
}

const presetItems = [
  ...Object.values(PRESETS).map((preset) => ({ label: preset.label, run: () => addScenario(preset) })),
  { label: 'From a file…', run: loadScenario },
]
const templateItems = TEMPLATE_NAMES.map((name) => ({
  label: TEMPLATES[name].label,
  run: () => attempt('Saving the template', (call) => api.import.saveTemplate({ name }, call)),
}))
const surveyDetail = ({ links, simulated }: SurveySummary): string =>
  `${formatCount(links, 'link')} · ${simulated ? 'simulated' : 'imported'}`
const scenarioDetail = ({ scenario }: ScenarioSummary): string =>
  `${formatCount(scenario.relays, 'relay position')} × ${formatCount(scenario.ues, 'UE')}`
</script>

<template>
  <UiSection title="Surveys" hint="CSV, TSV, text, gzip, Excel, GeoJSON or KML, with any column names.">
    <template #actions>
      <UiMenu :items="templateItems"><UiButton small variant="ghost" :icon="Download">Templates</UiButton></UiMenu>
    </template>
    <ItemList
      kind="surveys"
      label="Surveys"
      :items="project.summary.surveys"
      :active-id="project.surveyId"
      :detail-of="surveyDetail"
      @choose="showSurvey"
    />
    <UiButton
      :variant="project.survey ? 'secondary' : 'primary'"
      :icon="FileUp"
      @click="runCommand({ name: 'import' })"
    >
      Import measurements…
    </UiButton>
    <UiButton
      v-if="project.survey && !project.model"
      variant="primary"
      :icon="ArrowRight"
      @click="shell.step = 'model'"
    >
      Next: train a model
    </UiButton>
    <SurveyWarnings v-if="project.survey" :survey="project.survey" />
  </UiSection>
  <SurveySites v-if="project.survey" :survey="project.survey" />
  <SurveyDetails v-if="project.survey" :survey="project.survey" />
  <GroundSection />
  <UiSection title="Scenarios" hint="A simulated city and flight, to try a survey before flying it.">
    <ItemList
      kind="scenarios"
      label="Scenarios"
      :items="project.summary.scenarios"
      :active-id="shell.view === 'scenario' ? project.scenarioId : null"
      :detail-of="scenarioDetail"
      @choose="showScenario"
    />
    <UiMenu :items="presetItems" align="start"><UiButton :icon="Plus">New scenario</UiButton></UiMenu>
  </UiSection>
</template>
