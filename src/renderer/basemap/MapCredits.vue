<script setup lang="ts">
import { fullCredits, shortCredits, type Credit } from '../../core/world/credit'

defineProps<{ credits: Credit[] }>()
</script>

<template>
  <p v-if="credits.length > 0" class="credits" role="note" aria-label="Credits" :title="fullCredits(credits)">
    {{ shortCredits(credits) }}
  </p>
</template>

<style scoped>
.credits {
  padding: 2px 6px;
  border-radius: 4px;
  background: color-mix(in srgb, var(--surface-raised) 88%, transparent);
  font-size: 10.5px;
  overflow-wrap: anywhere;
}
</style>
