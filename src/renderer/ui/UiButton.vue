<script setup lang="ts">
import type { Component } from 'vue'

const {
  variant = 'secondary',
  icon = undefined,
  label = undefined,
  pressed = undefined,
} = defineProps<{
  variant?: 'primary' | 'secondary' | 'ghost' | 'danger'
  icon?: Component
  /** The name and tooltip of a button that shows only its icon. */
  label?: string
  /** Makes it a toggle. */
  pressed?: boolean
  small?: boolean
}>()
</script>

<template>
  <button
    type="button"
    :class="['button', variant, { small, square: !$slots.default }]"
    :aria-label="label"
    :aria-pressed="pressed"
    :title="label"
  >
    <component :is="icon" v-if="icon" :size="small ? 14 : 16" aria-hidden="true" />
    <slot />
  </button>
</template>

<style scoped>
.button {
  --size: var(--control-height);
  display: inline-flex;
  flex-shrink: 0;
  align-items: center;
  justify-content: center;
  gap: 6px;
  height: var(--size);
  padding: 0 12px;
  border: 1px solid transparent;
  border-radius: var(--radius);
  background: none;
  font-weight: 540;
  white-space: nowrap;
  cursor: pointer;
}
.small {
  --size: 24px;
  padding: 0 8px;
  font-size: 12px;
}
.square {
  width: var(--size);
  padding: 0;
}
.secondary,
.danger {
  border-color: var(--border-strong);
  background: var(--surface);
}
.ghost {
  color: var(--text-muted);
}
.button:enabled:hover {
  background: var(--surface-hover);
  color: var(--text);
}
.primary {
  background: var(--accent);
  color: var(--on-accent);
}
.primary:enabled:hover {
  background: var(--accent-hover);
  color: var(--on-accent);
}
.danger,
.danger:enabled:hover {
  color: var(--danger);
}
.button[aria-pressed='true']:enabled {
  background: var(--accent-soft);
  color: var(--accent-text);
}
.button:disabled {
  opacity: 0.45;
  cursor: default;
}
</style>
