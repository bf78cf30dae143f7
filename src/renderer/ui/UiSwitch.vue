<script setup lang="ts">
import { useId } from 'vue'
import UiHint from './UiHint.vue'

defineProps<{ label: string; hint?: string; help?: string; disabled?: boolean }>()
const model = defineModel<boolean>({ required: true })
const id = useId()
</script>

<template>
  <div class="switch">
    <input :id v-model="model" type="checkbox" role="switch" :disabled :aria-describedby="help && `${id}-note`" />
    <div>
      <label :for="id" :class="{ muted: disabled }">{{ label }}</label>
      <UiHint v-if="hint" class="beside" :text="hint" />
    </div>
    <p v-if="help" :id="`${id}-note`" class="help">{{ help }}</p>
  </div>
</template>

<style scoped>
.switch {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  align-items: center;
  gap: 2px 8px;
}
.beside {
  margin-left: 3px;
}
.help {
  grid-column: 2;
}
input {
  width: 28px;
  height: 16px;
  margin: 0;
  border-radius: 8px;
  background: radial-gradient(circle, var(--surface) 5.5px, transparent 6.5px) 0 0 / 16px 16px no-repeat
    var(--border-strong);
  appearance: none;
  cursor: pointer;
  transition: background-position 0.12s;
}
input:checked {
  background-color: var(--accent);
  background-position: 12px 0;
}
</style>
