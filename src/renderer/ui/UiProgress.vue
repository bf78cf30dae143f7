<script setup lang="ts">
defineProps<{ label: string; fraction: number }>()
</script>

<template>
  <div class="track" role="progressbar" :aria-label="label" :aria-valuenow="Math.round(100 * fraction)">
    <div class="bar" :style="{ width: `${Math.max(2, 100 * fraction)}%` }" />
  </div>
</template>

<style scoped>
.track {
  height: 5px;
  overflow: hidden;
  border-radius: 3px;
  background: var(--border);
}
.bar {
  height: 100%;
  background: var(--accent);
}
</style>
