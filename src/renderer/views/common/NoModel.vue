<script setup lang="ts">
import { useProjectStore, useShellStore } from '../../stores'
import { UiButton, UiState } from '../../ui'

defineProps<{ /** What a model would give here, to follow "Train a model to". */ purpose: string }>()

const project = useProjectStore()
const shell = useShellStore()
</script>

<template>
  <UiState
    title="No model yet"
    :text="`${project.survey ? 'Train' : 'Import or simulate a survey, then train'} a model to ${purpose}.`"
  >
    <UiButton v-if="project.survey && shell.step !== 'model'" @click="shell.step = 'model'">Go to Model</UiButton>
    <UiButton v-else-if="!project.survey && shell.step !== 'data'" @click="shell.step = 'data'">Go to Data</UiButton>
  </UiState>
</template>
