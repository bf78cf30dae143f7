<script setup lang="ts">
import type { Query } from '../../stores/tasks'
import { UiButton, UiState } from '../../ui'

defineProps<{ query: Query<unknown>; /** Such as "the profile". */ subject: string }>()
</script>

<!-- What stands in for an answer that has not come. -->
<template>
  <UiState v-if="query.error" kind="failed" :title="`Could not get ${subject}`" :text="query.error">
    <UiButton @click="query.retry()">Try again</UiButton>
  </UiState>
  <UiState v-else kind="working" :title="`Getting ${subject}…`" />
</template>
