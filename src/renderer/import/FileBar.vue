<script setup lang="ts">
import { Download, Plus, X } from '@lucide/vue'
import { computed } from 'vue'
import { FILE_KINDS } from '../../core/survey/options'
import { TEMPLATE_NAMES, TEMPLATES } from '../../core/survey/templates'
import { api } from '../api'
import { UiButton, UiMenu, UiSelect } from '../ui'
import { KIND_LABELS, useDraft } from './draft'

const draft = useDraft()
const shown = computed(() => draft.files.find(({ id }) => id === draft.shownId))
const kinds = FILE_KINDS.map((value) => ({ value, label: KIND_LABELS[value] }))
const additions = FILE_KINDS.map((kind) => ({ label: `${KIND_LABELS[kind]}…`, run: () => draft.pick(kind) }))
const templates = TEMPLATE_NAMES.map((name) => ({
  label: TEMPLATES[name].label,
  run: () => draft.task.run((call) => api.import.saveTemplate({ name }, call)),
}))
</script>

<template>
  <div class="row bar">
    <ul class="row grow plain-list files" aria-label="Files">
      <li v-for="file in draft.files" :key="file.id" :class="['row', 'file', { shown: file === shown }]">
        <button
          type="button"
          class="truncate name"
          :title="file.name"
          :aria-pressed="file === shown"
          @click="draft.shownId = file.id"
        >
          {{ file.name }}
          <span v-if="file.kind !== 'survey'" class="help">{{ KIND_LABELS[file.kind] }}</span>
        </button>
        <UiButton
          variant="ghost"
          small
          :icon="X"
          :label="`Remove ${file.name}`"
          @click="draft.files.splice(draft.files.indexOf(file), 1)"
        />
      </li>
    </ul>
    <UiSelect
      v-if="shown && draft.files.length > 1"
      v-model="shown.kind"
      class="kind"
      label="What the file holds"
      hide-label
      :options="kinds"
    />
    <UiMenu :items="additions"><UiButton :icon="Plus">Add file</UiButton></UiMenu>
    <UiMenu :items="templates"><UiButton :icon="Download">Templates</UiButton></UiMenu>
  </div>
</template>

<style scoped>
.bar {
  flex: none;
  align-items: start;
}
.files {
  flex-wrap: wrap;
  gap: 6px;
  max-height: 68px;
  overflow-y: auto;
}
.file {
  gap: 0;
  max-width: 280px;
  height: var(--control-height);
  padding-right: 2px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
}
.shown {
  border-color: var(--accent);
  background: var(--accent-soft);
}
.name {
  height: 100%;
  padding: 0 4px 0 10px;
  border: 0;
  outline-offset: -2px;
  background: none;
  cursor: pointer;
}
.kind {
  width: 140px;
}
</style>
