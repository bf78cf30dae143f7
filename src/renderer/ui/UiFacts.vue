<script setup lang="ts">
import type { Fact } from './types'

defineProps<{ facts: readonly Fact[] }>()
</script>

<template>
  <dl>
    <div v-for="fact in facts" :key="fact.label">
      <dt class="muted">{{ fact.label }}</dt>
      <dd class="numeric">{{ fact.value }}</dd>
    </div>
  </dl>
</template>

<style scoped>
dl {
  display: grid;
  gap: 5px;
  font-size: 12px;
}
div {
  display: flex;
  justify-content: space-between;
  gap: 12px;
}
dt {
  flex: none;
  max-width: 60%;
}
dd {
  text-align: right;
  overflow-wrap: anywhere;
}
</style>
