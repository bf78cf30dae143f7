<script setup lang="ts">
import { refDebounced } from '@vueuse/core'
import { computed } from 'vue'
import { frameName } from '../../core/world/frame'
import { formatSpot } from '../map/coordinates'
import { useMapStore, useProjectStore, useShellStore } from '../stores'
import { runningTasks } from '../stores/tasks'
import { useViewportStore } from '../stores/viewport'
import { formatPercent, UiButton, UiProgress } from '../ui'

/** Work shorter than this would only flicker. */
const SHOW_AFTER_MS = 200
const MOST_TASKS = 2

const [project, shell, map, viewport] = [useProjectStore(), useShellStore(), useMapStore(), useViewportStore()]
const lasting = refDebounced(runningTasks, SHOW_AFTER_MS, { maxWait: 3 * SHOW_AFTER_MS })
const tasks = computed(() => lasting.value.filter(({ running }) => running).slice(-MOST_TASKS))
const hint = computed(() =>
  shell.view === 'map' && project.model && !viewport.cursor
    ? `Drag the ${map.overSky ? 'UE' : map.siteNoun.toLowerCase()} to move it. Click the map for a link profile.`
    : 'Ready',
)
</script>

<template>
  <footer class="row status help">
    <div class="row grow">
      <div v-for="(task, index) in tasks" :key="index" class="row task" role="group" :aria-label="task.label">
        <UiProgress class="progress" :label="task.label" :fraction="task.fraction" />
        <span class="numeric percent">{{ formatPercent(task.fraction) }}</span>
        <span class="truncate">{{ task.label }}{{ task.stage && `: ${task.stage}` }}</span>
        <UiButton small variant="ghost" @click="task.cancel()">Cancel</UiButton>
      </div>
      <span v-if="tasks.length === 0" class="truncate">{{ hint }}</span>
    </div>
    <template v-if="viewport.cursor">
      <span class="cell reading numeric" data-testid="reading">{{ viewport.cursor.reading }}</span>
      <span class="cell numeric" data-testid="cursor">{{
        formatSpot(viewport.cursor.frame, viewport.cursor.spot)
      }}</span>
    </template>
    <span v-if="project.ground" class="cell" title="Coordinate reference system">{{ frameName(project.frame) }}</span>
  </footer>
</template>

<style scoped>
.status {
  gap: 12px;
  height: 26px;
  padding: 0 14px;
  border-top: 1px solid var(--border);
  background: var(--surface);
}
.task {
  color: var(--text);
}
.progress {
  flex: none;
  width: 90px;
}
.percent {
  flex: none;
  width: 34px;
}
.cell {
  white-space: pre;
}
.cell + .cell {
  padding-left: 12px;
  border-left: 1px solid var(--border);
}
.reading {
  color: var(--text);
  font-weight: 560;
}
</style>
