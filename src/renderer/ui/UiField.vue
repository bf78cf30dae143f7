<script setup lang="ts">
import { computed, useId } from 'vue'

const props = defineProps<{ label: string; help?: string; error?: string; hideLabel?: boolean }>()

const id = useId()
/** What the slotted control binds, to be named and described by this field. */
const control = computed(() => ({
  id,
  'aria-describedby': props.error || props.help ? `${id}-note` : undefined,
  'aria-invalid': props.error ? true : undefined,
}))
</script>

<template>
  <div class="field">
    <label :for="id" :class="{ 'visually-hidden': hideLabel }">{{ label }}</label>
    <slot :control="control" />
    <p v-if="error" :id="`${id}-note`" class="help error" role="alert">{{ error }}</p>
    <p v-else-if="help" :id="`${id}-note`" class="help">{{ help }}</p>
  </div>
</template>

<style scoped>
.field {
  position: relative;
  display: flex;
  flex-direction: column;
  gap: 4px;
  min-width: 0;
}
label {
  font-size: 12px;
  font-weight: 540;
}
.error {
  color: var(--danger);
}
</style>
