<script setup lang="ts">
import { computed, ref } from 'vue'
import { UiButton, UiDialog, UiField } from '../ui'
import type { Question, Reply } from './questions'

const { question } = defineProps<{ question: Question & { reply(reply: Reply): void } }>()

const value = ref(question.field?.value ?? '')
const usual = computed(() => question.answers[question.answers.length - 1])
const incomplete = computed(() => question.field !== undefined && value.value.trim() === '')

function answer(chosen: string): void {
  if (!incomplete.value) question.reply({ answer: chosen, value: value.value.trim() })
}
</script>

<template>
  <UiDialog open :title="question.title" :description="question.text" @update:open="question.reply(null)">
    <template v-if="question.field" #default>
      <UiField v-slot="{ control }" :label="question.field.label">
        <input
          v-bind="control"
          v-model="value"
          class="control"
          maxlength="200"
          autocomplete="off"
          @keydown.enter.prevent="answer(usual)"
        />
      </UiField>
    </template>
    <template #footer>
      <UiButton @click="question.reply(null)">Cancel</UiButton>
      <UiButton
        v-for="each in question.answers"
        :key="each"
        :variant="each === usual ? 'primary' : 'danger'"
        :disabled="incomplete"
        @click="answer(each)"
      >
        {{ each }}
      </UiButton>
    </template>
  </UiDialog>
</template>
