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
    <input :id v-model.number="model" class="grow" type="range" :min :max :step />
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
