<script setup lang="ts">
import { UNCALIBRATED } from '../../core/learn/draft/uncalibrated'
import type { DraftSummary } from '../api'
import { UiFacts, UiNotice, UiSection } from '../ui'

defineProps<{ model: DraftSummary }>()
</script>

<template>
  <UiSection title="Uncalibrated">
    <UiNotice tone="warning">{{ UNCALIBRATED }}</UiNotice>
    <UiFacts :facts="model.choices" />
    <UiNotice v-for="warning in model.warnings" :key="warning">{{ warning }}</UiNotice>
    <p class="help">To calibrate it, plan a flight in the Plan step, then import its survey and train a model.</p>
  </UiSection>
</template>
