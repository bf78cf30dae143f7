<script setup lang="ts">
import { computed } from 'vue'
import { useLayersStore, useProjectStore, useShellStore } from '../../stores'
import { UiButton, UiState } from '../../ui'

defineProps<{ /** What a model would give here, to follow "Train a model to". */ purpose: string }>()

const project = useProjectStore()
const shell = useShellStore()
const ready = computed(() => Boolean(project.survey) || useLayersStore().hasGround)
</script>

<template>
  <UiState
    title="No model yet"
    :text="`${project.survey ? 'Train a model' : ready ? 'Make a draft, or train a model on a survey,' : 'Import or simulate a survey, then train a model'} to ${purpose}.`"
  >
    <UiButton v-if="ready && shell.step !== 'model'" @click="shell.step = 'model'">Go to Model</UiButton>
    <UiButton v-else-if="!ready && shell.step !== 'data'" @click="shell.step = 'data'">Go to Data</UiButton>
  </UiState>
</template>
