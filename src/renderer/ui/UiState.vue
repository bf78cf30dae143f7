<script setup lang="ts">
import { CircleAlert, Hourglass, Inbox } from '@lucide/vue'
import type { Component } from 'vue'
import UiProgress from './UiProgress.vue'

const ICONS = { empty: Inbox, working: Hourglass, failed: CircleAlert }
const {
  kind = 'empty',
  text = undefined,
  icon = undefined,
  fraction = undefined,
} = defineProps<{
  kind?: keyof typeof ICONS
  /** What is going on. */
  title: string
  /** What to do next. The slot takes the buttons that do it. */
  text?: string
  icon?: Component
  fraction?: number
}>()
</script>

<template>
  <div :class="['state', kind]" :role="kind === 'failed' ? 'alert' : 'status'">
    <span class="icon"><component :is="icon ?? ICONS[kind]" :size="20" aria-hidden="true" /></span>
    <p class="title">{{ title }}</p>
    <p v-if="text" class="text muted">{{ text }}</p>
    <UiProgress v-if="fraction !== undefined" class="progress" :label="title" :fraction />
    <div v-if="$slots.default" class="row actions"><slot /></div>
  </div>
</template>

<style scoped>
.state {
  display: flex;
  flex: 1;
  flex-direction: column;
  align-items: center;
  justify-content: center;
  gap: 6px;
  padding: 24px 16px;
  text-align: center;
}
.icon {
  display: grid;
  place-items: center;
  width: 40px;
  height: 40px;
  margin-bottom: 4px;
  border-radius: 50%;
  background: var(--accent-soft);
  color: var(--accent-text);
}
.failed .icon {
  background: var(--danger-soft);
  color: var(--danger);
}
.title {
  font-size: 14px;
  font-weight: 600;
}
.text {
  max-width: 46ch;
  overflow-wrap: anywhere;
}
.progress {
  width: 200px;
  margin-top: 6px;
}
.actions {
  flex-wrap: wrap;
  justify-content: center;
  margin-top: 8px;
}
</style>
