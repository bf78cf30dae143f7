<script setup lang="ts">
import UiField from './UiField.vue'

defineProps<{
  label: string
  hint?: string
  help?: string
  error?: string
  placeholder?: string
  hideLabel?: boolean
}>()
const model = defineModel<string>({ required: true })
</script>

<template>
  <UiField v-slot="{ control }" :label :hint :help :error :hide-label>
    <input v-bind="control" v-model.lazy="model" class="control" autocomplete="off" spellcheck="false" :placeholder />
  </UiField>
</template>
