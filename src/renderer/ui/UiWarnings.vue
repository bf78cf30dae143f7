<script setup lang="ts">
import UiNotice from './UiNotice.vue'

defineProps<{ texts: readonly string[] }>()
</script>

<!-- Several warnings in one box, which takes less of a panel than a box for each. -->
<template>
  <UiNotice v-if="texts.length > 0" tone="warning">
    <ul class="plain-list" aria-label="Warnings">
      <li v-for="text in texts" :key="text">{{ text }}</li>
    </ul>
  </UiNotice>
</template>

<style scoped>
li + li {
  margin-top: 5px;
  padding-top: 5px;
  border-top: 1px solid color-mix(in srgb, var(--warning) 22%, transparent);
}
</style>
