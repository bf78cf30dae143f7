<script setup lang="ts">
import { UiNumber } from '../ui'
import { useDraft } from './draft'

const draft = useDraft()
</script>

<template>
  <div class="columns">
    <UiNumber
      v-model="draft.options.clockOffsetS"
      label="Clock offset"
      unit="s"
      hint="Added to the measurements’ times."
    />
    <UiNumber
      v-model="draft.options.maxGapS"
      label="Largest gap"
      unit="s"
      :min="0.001"
      hint="Between two fixes of the log."
    />
  </div>
</template>
