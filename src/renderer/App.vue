<script setup lang="ts">
import { defineAsyncComponent, watch, watchEffect } from 'vue'
import { appState, onCommand, project } from './api'
import NetworkDialogs from './basemap/NetworkDialogs.vue'
import { bringToNewSurvey } from './shell/add-files'
import { runCommand } from './shell/commands'
import DropZone from './shell/DropZone.vue'
import MessageStack from './shell/MessageStack.vue'
import QuestionDialog from './shell/QuestionDialog.vue'
import { openQuestion } from './shell/questions'
import ShortcutsDialog from './shell/ShortcutsDialog.vue'
import StartScreen from './shell/StartScreen.vue'
import StatusBar from './shell/StatusBar.vue'
import TopBar from './shell/TopBar.vue'
import WorkbenchLayout from './shell/WorkbenchLayout.vue'
import { useProjectStore, useShellStore } from './stores'
import { themeChoice } from './ui/theme'

const ImportDialog = defineAsyncComponent(() => import('./import/ImportDialog.vue'))

const shell = useShellStore()
const selection = useProjectStore()

function showImported(): void {
  Object.assign(shell, { home: false, step: 'model', view: 'map' })
  void bringToNewSurvey()
}

// However a survey, terrain or a scenario arrives, the start screen gives way to it.
watch([() => selection.groundId, () => selection.scenarioId], () => (shell.home = false))
watchEffect(() => (themeChoice.value = appState.value.theme))
watchEffect(() => {
  const { name, modified } = project.value
  document.title = shell.home && !modified ? 'Beamscape' : `${name}${modified ? ' •' : ''} – Beamscape`
})
onCommand(runCommand)
</script>

<template>
  <div class="app">
    <TopBar />
    <StartScreen v-if="shell.home" />
    <WorkbenchLayout v-else />
    <MessageStack />
    <StatusBar v-if="!shell.home" />
  </div>
  <ImportDialog
    v-if="shell.importing"
    open
    :files="shell.importing"
    @update:open="shell.importing = null"
    @imported="showImported"
  />
  <NetworkDialogs />
  <QuestionDialog v-if="openQuestion" :key="openQuestion.title" :question="openQuestion" />
  <ShortcutsDialog />
  <DropZone />
</template>

<style scoped>
.app {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  min-width: 960px;
  height: 100%;
}
</style>
