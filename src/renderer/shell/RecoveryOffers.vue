<script setup lang="ts">
import { api, appState } from '../api'
import { formatTime, UiButton, UiNotice } from '../ui'
import { attempt, replaceProject } from './project-actions'
import { ask } from './questions'

const recover = (id: string): unknown => replaceProject((call) => api.project.recover({ id }, call))

async function discard(id: string, name: string): Promise<void> {
  const question = {
    title: `Discard the unsaved work in “${name}”?`,
    text: 'This cannot be undone.',
    answers: ['Discard'],
  }
  if (await ask(question)) await attempt('Discarding', () => api.project.discardRecovery({ id }))
}
</script>

<template>
  <UiNotice v-for="{ id, name, savedAt } in appState.recoveries" :key="id" class="offer" tone="warning">
    Beamscape closed with unsaved work in “{{ name }}”. There is a copy from {{ formatTime(savedAt) }}.
    <template #actions>
      <UiButton @click="discard(id, name)">Discard</UiButton>
      <UiButton variant="primary" @click="recover(id)">Recover</UiButton>
    </template>
  </UiNotice>
</template>

<style scoped>
.offer.notice {
  align-items: center;
  padding-left: 14px;
  font-size: var(--text-body);
}
</style>
