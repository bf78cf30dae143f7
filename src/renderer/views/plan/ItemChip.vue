<script setup lang="ts">
import { X } from '@lucide/vue'
import { UiButton } from '../../ui'

defineProps<{ text: string; removeLabel: string }>()
defineEmits<{ remove: [] }>()
</script>

<template>
  <div class="row chip">
    <span class="grow truncate numeric">{{ text }}</span>
    <UiButton variant="ghost" small :icon="X" :label="removeLabel" @click="$emit('remove')" />
  </div>
</template>

<style scoped>
.chip {
  padding: 1px 2px 1px 9px;
  border-radius: var(--radius);
  background: var(--surface-sunken);
  font-size: 12px;
}
</style>
