<script setup lang="ts">
import { Building2 } from '@lucide/vue'
import { PRESETS } from '../../../core/simulate/scenario'
import { api } from '../../api'
import { useProjectStore, useTask } from '../../stores'
import { UiButton, UiState } from '../../ui'
import ScenarioForm from './ScenarioForm.vue'

const project = useProjectStore()
const task = useTask('Adding a scenario')

const add = (): unknown =>
  task.run((call) => api.scenarios.add({ name: 'Scenario', scenario: PRESETS.paper.scenario }, call))
</script>

<template>
  <ScenarioForm v-if="project.scenario" :key="project.scenario.id" :item="project.scenario" />
  <UiState
    v-else
    :icon="Building2"
    title="No scenario yet"
    :text="
      task.error ??
      'A scenario describes a city and a survey of it. Simulate one to try the methods where the truth is known.'
    "
  >
    <UiButton variant="primary" @click="add">Create a scenario</UiButton>
  </UiState>
</template>
