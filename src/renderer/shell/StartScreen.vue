<script setup lang="ts">
import { ArrowLeft, Building2, FileUp, FolderOpen, MapPinned, Radar } from '@lucide/vue'
import { computed } from 'vue'
import iconUrl from '../../../resources/icon.svg'
import { appState, project } from '../api'
import { openDialog } from '../basemap/state'
import { useShellStore, useTask } from '../stores'
import { UiButton, UiState } from '../ui'
import { runCommand } from './commands'
import { OPENING } from './project-actions'
import RecentProjects from './RecentProjects.vue'
import RecoveryOffers from './RecoveryOffers.vue'

const WAYS_IN = [
  {
    name: 'sample',
    icon: Radar,
    title: 'Open the sample',
    text: 'A trained radio map of a small simulated city. Drag the relay and watch the shadows move.',
  },
  {
    name: 'import',
    icon: FileUp,
    title: 'Import measurements',
    text: 'A UAV survey or a drive test, as CSV, text or Excel. Or drop the files on this window.',
  },
  {
    name: 'place',
    icon: MapPinned,
    title: 'Start from a place',
    text: 'No file yet? Give your site’s coordinates, and get its terrain, its buildings and a draft map.',
  },
  {
    name: 'open',
    icon: FolderOpen,
    title: 'Open a project',
    text: 'A .beamscape file, from here or from the command line.',
  },
  {
    name: 'new',
    icon: Building2,
    title: 'New project',
    text: 'For your own terrain and buildings, or a simulated city.',
  },
] as const

const shell = useShellStore()
const opening = useTask(OPENING)
const begun = computed(() => project.value.opened > 0 || project.value.modified)

function begin(name: (typeof WAYS_IN)[number]['name']): void {
  if (name === 'place') openDialog.value = 'place'
  else runCommand({ name })
}
</script>

<template>
  <main class="start">
    <div class="stack page">
      <div class="row hero">
        <img :src="iconUrl" alt="" width="64" height="64" />
        <div class="grow">
          <h1>Beamscape</h1>
          <p class="muted">Turn radio measurements into a coverage map, and find where a UAV relay should fly.</p>
        </div>
        <UiButton v-if="begun" :icon="ArrowLeft" @click="shell.home = false">Back to the project</UiButton>
      </div>
      <UiState
        v-if="opening.running"
        class="card opening"
        kind="working"
        title="Opening"
        :text="opening.stage"
        :fraction="opening.fraction"
      >
        <UiButton @click="opening.cancel()">Cancel</UiButton>
      </UiState>
      <template v-else>
        <RecoveryOffers />
        <div class="choices">
          <div class="ways">
            <button
              v-for="way in WAYS_IN"
              :key="way.name"
              type="button"
              :class="['card way', way.name]"
              @click="begin(way.name)"
            >
              <span class="icon"><component :is="way.icon" :size="19" aria-hidden="true" /></span>
              <strong>{{ way.title }}</strong>
              <span class="muted">{{ way.text }}</span>
            </button>
          </div>
          <RecentProjects />
        </div>
      </template>
      <p class="help">
        Version {{ appState.version }}. Your data stays on this computer, and no server is asked for a map until you
        allow it. <button type="button" class="link" @click="openDialog = 'settings'">Network settings</button>
      </p>
    </div>
  </main>
</template>

<style scoped>
.start {
  display: flex;
  padding: 24px;
  overflow-y: auto;
  background: radial-gradient(900px 480px at 50% 0, var(--accent-soft), transparent);
}
.page {
  gap: 20px;
  width: 900px;
  margin: auto;
}
.hero {
  gap: 16px;
  margin-bottom: 8px;
  font-size: 15px;
}
h1 {
  font-size: 28px;
  font-weight: 680;
  letter-spacing: -0.02em;
  line-height: 1.25;
}
.hero button {
  font-size: var(--text-body);
}
.choices {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 320px;
  gap: 12px;
  height: 404px;
}
.page .opening {
  flex: 0 0 404px;
}
.ways {
  display: grid;
  grid-template: 1fr 1fr auto / 1fr 1fr;
  gap: 12px;
}
.way {
  display: flex;
  flex-direction: column;
  align-items: flex-start;
  gap: 4px;
  padding: 16px;
  text-align: left;
  cursor: pointer;
}
.way:hover {
  border-color: var(--accent);
  box-shadow: var(--shadow);
}
strong {
  font-size: 14px;
  font-weight: 620;
}
.icon {
  display: grid;
  place-items: center;
  width: 36px;
  height: 36px;
  margin-bottom: 8px;
  border-radius: 9px;
  background: var(--accent-soft);
  color: var(--accent-text);
}
.new {
  flex-direction: row;
  grid-column: span 2;
  align-items: center;
  gap: 10px;
  padding-block: 10px;
}
.new .icon {
  margin-bottom: 0;
}
.link {
  padding: 0;
  border: 0;
  background: none;
  color: var(--accent-text);
  text-decoration: underline;
  cursor: pointer;
}
.sample {
  border-color: var(--accent);
}
.sample .icon {
  background: var(--accent);
  color: var(--on-accent);
}
</style>
