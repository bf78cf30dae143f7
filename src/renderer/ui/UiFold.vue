<script setup lang="ts">
import { ChevronRight } from '@lucide/vue'

defineProps<{ title: string; open?: boolean }>()
</script>

<template>
  <details :open>
    <summary class="row"><ChevronRight class="arrow" :size="14" aria-hidden="true" />{{ title }}</summary>
    <div class="stack body"><slot /></div>
  </details>
</template>

<style scoped>
summary {
  gap: 4px;
  min-height: 24px;
  border-radius: 4px;
  color: var(--text-muted);
  font-size: 12px;
  font-weight: 560;
  cursor: pointer;
}
summary:hover {
  color: var(--text);
}
[open] > summary .arrow {
  rotate: 90deg;
}
.body {
  padding-top: 8px;
}
</style>
