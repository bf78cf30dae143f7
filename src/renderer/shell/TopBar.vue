<script setup lang="ts">
import { ChevronDown, History, Keyboard, Monitor, Moon, Redo2, Save, Sun, Undo2 } from '@lucide/vue'
import { computed } from 'vue'
import iconUrl from '../../../resources/icon.svg'
import { api, appState, project } from '../api'
import { useShellStore } from '../stores'
import { isDark, UiBadge, UiButton, UiMenu, type MenuItem } from '../ui'
import { historyLabel, menuItemOf, runCommand } from './commands'
import { attempt } from './project-actions'

const MOST_RECENTS = 5

const shell = useShellStore()

const projectItems = computed<MenuItem[]>(() => [
  menuItemOf('new'),
  menuItemOf('open'),
  menuItemOf('sample'),
  menuItemOf('save', true),
  menuItemOf('save-as'),
  menuItemOf('import', true),
  menuItemOf('export'),
  ...appState.value.recents.slice(0, MOST_RECENTS).map(({ id, name }, index) => ({
    label: name,
    separated: index === 0,
    run: () => runCommand({ name: 'open-recent', id }),
  })),
])

const THEMES = [
  { theme: 'light', label: 'Light', icon: Sun },
  { theme: 'dark', label: 'Dark', icon: Moon },
  { theme: 'system', label: 'As the system', icon: Monitor },
] as const
const themeItems = THEMES.map(({ theme, ...item }) => ({
  ...item,
  run: () => attempt('Changing the theme', () => api.app.setTheme({ theme })),
}))
</script>

<template>
  <header class="row top">
    <div class="row tools">
      <UiButton variant="ghost" class="brand" title="Start screen" @click="shell.home = true">
        <img :src="iconUrl" alt="" width="22" height="22" />Beamscape
      </UiButton>
      <UiMenu :items="projectItems" align="start">
        <UiButton variant="ghost">Project<ChevronDown :size="13" aria-hidden="true" /></UiButton>
      </UiMenu>
      <template v-if="!shell.home">
        <UiButton variant="ghost" :icon="Save" label="Save project" @click="runCommand({ name: 'save' })" />
        <UiButton
          variant="ghost"
          :icon="Undo2"
          :label="historyLabel('undo')"
          :disabled="!project.undoLabel"
          @click="runCommand({ name: 'undo' })"
        />
        <UiButton
          variant="ghost"
          :icon="Redo2"
          :label="historyLabel('redo')"
          :disabled="!project.redoLabel"
          @click="runCommand({ name: 'redo' })"
        />
      </template>
    </div>
    <div class="row name">
      <template v-if="!shell.home">
        <h1 class="truncate">{{ project.name }}</h1>
        <UiBadge v-if="project.modified" tone="warning">Modified</UiBadge>
      </template>
    </div>
    <div class="row tools end">
      <UiButton v-if="!shell.home && appState.recoveries.length > 0" small :icon="History" @click="shell.home = true">
        Unsaved work to recover
      </UiButton>
      <UiMenu :items="themeItems"><UiButton variant="ghost" :icon="isDark ? Moon : Sun" label="Theme" /></UiMenu>
      <UiButton variant="ghost" :icon="Keyboard" label="Keyboard shortcuts" @click="shell.helping = true" />
    </div>
  </header>
</template>

<style scoped>
.top {
  display: grid;
  grid-template-columns: 1fr minmax(0, auto) 1fr;
  height: 38px;
  padding: 0 6px;
  border-bottom: 1px solid var(--border);
  background: var(--surface);
}
.tools {
  gap: 2px;
  min-width: max-content;
}
.end {
  justify-content: flex-end;
}
.tools .brand {
  gap: 8px;
  padding: 0 8px;
  color: var(--text);
  font-size: 14px;
  font-weight: 650;
}
h1 {
  font-size: var(--text-body);
  font-weight: 580;
}
</style>
