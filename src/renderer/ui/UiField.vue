<script setup lang="ts">
import { computed, useId } from 'vue'
import UiHint from './UiHint.vue'

const props = defineProps<{
  label: string
  /** Standing help, which goes into a tooltip. */
  hint?: string
  /** A state or a caution, which stays in sight. */
  help?: string
  error?: string
  hideLabel?: boolean
}>()

const id = useId()
/** What the slotted control binds, to be named and described by this field. */
const control = computed(() => ({
  id,
  'aria-describedby': props.error || props.help ? `${id}-note` : undefined,
  'aria-invalid': props.error ? true : undefined,
  title: props.hideLabel ? props.hint : undefined,
}))
</script>

<!-- The hint is drawn beside the label but comes after the control, so that a dialog opens with the control in focus. -->
<template>
  <div class="field">
    <label :for="id" :class="{ 'visually-hidden': hideLabel }">{{ label }}</label>
    <div class="whole"><slot :control="control" /></div>
    <UiHint v-if="hint && !hideLabel" class="beside" :text="hint" />
    <p v-if="error" :id="`${id}-note`" class="whole help error" role="alert">{{ error }}</p>
    <p v-else-if="help" :id="`${id}-note`" class="whole help">{{ help }}</p>
  </div>
</template>

<style scoped>
.field {
  position: relative;
  display: grid;
  grid-template-columns: minmax(0, auto) 1fr;
  align-content: start;
  row-gap: 4px;
  min-width: 0;
}
label {
  font-size: 12px;
  font-weight: 540;
}
.beside {
  grid-area: 1 / 2;
  margin-left: 3px;
}
.whole {
  grid-column: 1 / -1;
  min-width: 0;
}
.error {
  color: var(--danger);
}
</style>
