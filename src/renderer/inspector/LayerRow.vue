<script setup lang="ts">
import type { Component } from 'vue'

defineProps<{
  label: string
  icon: Component
  /** Why it can't be switched. */
  unavailable?: string | false
}>()
const shown = defineModel<boolean>({ required: true })
</script>

<!-- The default slot holds the layer's settings, which show while it does. -->
<template>
  <li>
    <div class="row line">
      <label :class="['row grow', { muted: unavailable }]" :title="unavailable || undefined">
        <input v-model="shown" type="checkbox" :disabled="Boolean(unavailable)" />
        <component :is="icon" class="muted" :size="14" aria-hidden="true" />
        <span class="truncate">{{ label }}</span>
      </label>
      <slot name="action" />
    </div>
    <div v-if="shown" class="stack settings"><slot /></div>
  </li>
</template>

<style scoped>
.line {
  gap: 0;
  height: 26px;
}
label {
  cursor: pointer;
}
input {
  margin: 0;
}
.settings {
  gap: 6px;
  padding: 2px 0 6px 22px;
}
.settings:empty {
  display: none;
}
</style>
