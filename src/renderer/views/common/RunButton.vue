<script setup lang="ts">
import type { Component } from 'vue'
import type { Task } from '../../stores/tasks'
import { UiButton, UiNotice, UiProgress } from '../../ui'

defineProps<{
  task: Task
  icon: Component
  secondary?: boolean
  /** What must be done first. */ blocker?: string | null
}>()
defineEmits<{ run: [] }>()
</script>

<!-- Starts a task, shows its progress while it runs, and says why it can't start or why it failed. -->
<template>
  <div class="stack run">
    <div v-if="task.running" class="row">
      <div class="grow">
        <p class="help truncate stage" role="status">{{ task.stage || task.label }}…</p>
        <UiProgress :label="task.label" :fraction="task.fraction" />
      </div>
      <UiButton @click="task.cancel()">Cancel</UiButton>
    </div>
    <UiButton v-else :variant="secondary ? 'secondary' : 'primary'" :icon :disabled="!!blocker" @click="$emit('run')"
      ><slot
    /></UiButton>
    <p v-if="blocker" class="help">{{ blocker }}</p>
    <UiNotice v-if="task.error" tone="danger">{{ task.error }}</UiNotice>
  </div>
</template>

<style scoped>
.run {
  gap: 6px;
}
.stage {
  margin-bottom: 4px;
}
</style>
