<script setup lang="ts">
import { X } from '@lucide/vue'
import { DialogContent, DialogDescription, DialogOverlay, DialogPortal, DialogRoot, DialogTitle } from 'reka-ui'
import UiButton from './UiButton.vue'

const { width = 440, description = undefined } = defineProps<{ title: string; description?: string; width?: number }>()
const open = defineModel<boolean>('open', { required: true })
</script>

<template>
  <DialogRoot v-model:open="open">
    <DialogPortal>
      <DialogOverlay class="dialog-overlay" />
      <DialogContent class="dialog floating" :style="{ width: `${width}px` }" @interact-outside.prevent>
        <div class="dialog-heading">
          <DialogTitle>{{ title }}</DialogTitle>
          <DialogDescription class="muted">{{ description }}</DialogDescription>
        </div>
        <div v-if="$slots.default" class="dialog-body"><slot /></div>
        <div v-if="$slots.footer" class="row dialog-footer"><slot name="footer" /></div>
        <UiButton class="dialog-close" variant="ghost" :icon="X" label="Close" @click="open = false" />
      </DialogContent>
    </DialogPortal>
  </DialogRoot>
</template>

<style>
.dialog-overlay {
  position: fixed;
  inset: 0;
  z-index: 20;
  background: rgb(8 12 18 / 55%);
}
.dialog {
  position: fixed;
  inset: 0;
  z-index: 20;
  display: flex;
  flex-direction: column;
  max-width: calc(100vw - 32px);
  height: fit-content;
  max-height: calc(100vh - 32px);
  margin: auto;
  border-radius: var(--radius-large);
  outline: none;
  background: var(--surface);
}
.dialog-heading {
  display: grid;
  gap: 4px;
  padding: 16px 52px 12px 18px;
  overflow-wrap: anywhere;
}
.dialog-body {
  min-height: 0;
  padding: 2px 18px 16px;
  overflow: auto;
}
.dialog-footer {
  justify-content: flex-end;
  padding: 12px 18px;
  border-top: 1px solid var(--border);
}
.dialog-close {
  position: absolute;
  top: 11px;
  right: 11px;
}
</style>
