<script setup lang="ts">
import { useId } from 'vue'
import { formatQuantity } from './format'

const {
  step = 1,
  unit = '',
  digits = 0,
} = defineProps<{
  label: string
  min: number
  max: number
  step?: number
  unit?: string
  digits?: number
}>()
const model = defineModel<number>({ required: true })
const id = useId()
</script>

<template>
  <div class="row">
    <label :for="id" class="help">{{ label }}</label>
    <!-- Not v-model, which sets the value before the range: the browser would clamp it to the old one. -->
    <input
      :id
      class="grow"
      type="range"
      :min
      :max
      :step
      :value="model"
      :aria-valuetext="formatQuantity(model, unit, digits)"
      @input="model = ($event.target as HTMLInputElement).valueAsNumber"
    />
    <span class="value help numeric" aria-hidden="true">{{ formatQuantity(model, unit, digits) }}</span>
  </div>
</template>

<style scoped>
input {
  width: 0;
  min-width: 60px;
  margin: 0;
}
.value {
  min-width: 38px;
  text-align: right;
}
</style>
