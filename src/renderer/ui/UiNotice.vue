<script setup lang="ts">
import { CircleAlert, CircleCheck, Info, TriangleAlert } from '@lucide/vue'

const ICONS = { info: Info, good: CircleCheck, warning: TriangleAlert, danger: CircleAlert }
const { tone = 'info' } = defineProps<{ tone?: keyof typeof ICONS }>()
</script>

<template>
  <div :class="['notice', tone]" :role="tone === 'danger' ? 'alert' : undefined">
    <component :is="ICONS[tone]" class="icon" :size="15" aria-hidden="true" />
    <div class="grow"><slot /></div>
    <slot name="actions" />
  </div>
</template>

<style scoped>
.notice {
  --tone: var(--accent-text);
  display: flex;
  align-items: flex-start;
  gap: 8px;
  padding: 8px 10px;
  border-radius: var(--radius);
  background: var(--accent-soft);
  font-size: 12px;
  overflow-wrap: anywhere;
}
.icon {
  margin-top: 1px;
  color: var(--tone);
}
.good {
  --tone: var(--good);
  background: var(--good-soft);
}
.warning {
  --tone: var(--warning);
  background: var(--warning-soft);
}
.danger {
  --tone: var(--danger);
  background: var(--danger-soft);
}
</style>
