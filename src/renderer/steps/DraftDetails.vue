<script setup lang="ts">
import { UNCALIBRATED } from '../../core/learn/draft/uncalibrated'
import type { DraftSummary } from '../api'
import { UiFacts, UiNotice, UiSection } from '../ui'

defineProps<{ model: DraftSummary }>()
</script>

<template>
  <UiSection
    title="Uncalibrated"
    hint="To calibrate it, plan a flight in the Plan step, then import its survey and train a model."
  >
    <UiNotice tone="warning">{{ UNCALIBRATED }}</UiNotice>
    <UiNotice v-for="warning in model.warnings" :key="warning">{{ warning }}</UiNotice>
    <UiFacts :facts="model.choices" />
  </UiSection>
</template>
