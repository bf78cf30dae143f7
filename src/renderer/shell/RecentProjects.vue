<script setup lang="ts">
import { History, X } from '@lucide/vue'
import { api, appState } from '../api'
import { formatTime, UiButton, UiState } from '../ui'
import { runCommand } from './commands'
import { attempt } from './project-actions'

const forget = (id: string): unknown => attempt('Updating the list', () => api.app.forgetRecent({ id }))
</script>

<template>
  <section class="card recents" aria-labelledby="recents-title">
    <h2 id="recents-title">Recent projects</h2>
    <UiState
      v-if="appState.recents.length === 0"
      :icon="History"
      title="None yet"
      text="Projects you save or open are listed here."
    />
    <ul v-else class="plain-list">
      <li v-for="{ id, name, folder, usedAt } in appState.recents" :key="id" class="row">
        <button
          type="button"
          class="grow recent"
          :title="folder ?? undefined"
          @click="runCommand({ name: 'open-recent', id })"
        >
          <span class="truncate">{{ name }}</span>
          <span class="help truncate">{{ formatTime(usedAt) }}{{ folder && ` · ${folder}` }}</span>
        </button>
        <UiButton small variant="ghost" :icon="X" :label="`Remove ${name} from the list`" @click="forget(id)" />
      </li>
    </ul>
  </section>
</template>

<style scoped>
.recents {
  display: flex;
  flex-direction: column;
  min-height: 0;
}
h2 {
  padding: 16px 16px 8px;
  font-size: 14px;
}
ul {
  padding: 0 8px 8px;
  overflow-y: auto;
}
li {
  padding-right: 6px;
  border-radius: var(--radius);
}
li:hover {
  background: var(--surface-hover);
}
.recent {
  display: grid;
  padding: 6px 8px;
  border: 0;
  outline-offset: -2px;
  background: none;
  text-align: left;
  cursor: pointer;
}
</style>
