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
      help="Added to the measurements’ times."
    />
    <UiNumber
      v-model="draft.options.maxGapS"
      label="Largest gap"
      unit="s"
      :min="0.001"
      help="Between two fixes of the log."
    />
  </div>
</template>
