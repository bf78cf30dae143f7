<script setup lang="ts">
import { FileUp } from '@lucide/vue'
import { useEventListener } from '@vueuse/core'
import { ref } from 'vue'
import { useShellStore } from '../stores'
import { UiState } from '../ui'
import { addDropped } from './add-files'

const shell = useShellStore()
/** Each element under the pointer sends its own enter and leave. */
const depth = ref(0)

const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false

useEventListener('dragenter', (event) => carriesFiles(event) && depth.value++)
useEventListener('dragleave', () => (depth.value = Math.max(0, depth.value - 1)))
useEventListener('dragover', (event) => carriesFiles(event) && event.preventDefault())
useEventListener('drop', (event) => {
  depth.value = 0
  if (!carriesFiles(event)) return
  event.preventDefault()
  if (!shell.importing) void addDropped([...(event.dataTransfer?.files ?? [])])
})
</script>

<template>
  <div v-if="depth > 0 && !shell.importing" class="zone">
    <UiState
      :icon="FileUp"
      title="Drop to open"
      text="Measurements, a project, terrain, buildings or a georeferenced image."
    />
  </div>
</template>

<style scoped>
.zone {
  position: fixed;
  inset: 8px;
  z-index: 15;
  display: flex;
  border: 2px dashed var(--accent);
  border-radius: var(--radius-large);
  background: color-mix(in srgb, var(--surface) 90%, transparent);
  pointer-events: none;
}
</style>
