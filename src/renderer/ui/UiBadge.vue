<script setup lang="ts">
const { tone = 'accent' } = defineProps<{ tone?: 'accent' | 'good' | 'warning' | 'danger' }>()
</script>

<template>
  <span
    class="badge"
    :style="{ background: `var(--${tone}-soft)`, color: `var(--${tone === 'accent' ? 'accent-text' : tone})` }"
  >
    <slot />
  </span>
</template>

<style scoped>
.badge {
  flex: none;
  padding: 1px 7px;
  border-radius: 9px;
  font-size: 11px;
  font-weight: 580;
  white-space: nowrap;
}
</style>
