<script setup lang="ts">
import UiHint from './UiHint.vue'

defineProps<{ title: string; hint?: string; help?: string }>()
</script>

<template>
  <section class="stack section">
    <div>
      <div class="row heading">
        <div class="row grow heading">
          <h3>{{ title }}</h3>
          <UiHint v-if="hint" :text="hint" />
        </div>
        <slot name="actions" />
      </div>
      <p v-if="help" class="help">{{ help }}</p>
    </div>
    <slot />
  </section>
</template>

<style scoped>
.section {
  gap: 10px;
  padding: 10px 14px 14px;
  border-top: 1px solid var(--border);
}
.heading {
  gap: 4px;
  min-height: 24px;
}
</style>
