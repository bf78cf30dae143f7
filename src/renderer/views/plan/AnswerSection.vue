<script setup lang="ts">
import { Download } from '@lucide/vue'
import { useTemplateRef, watch } from 'vue'
import { FORMATS } from '../../../core/present/export/types'
import { UiBadge, UiButton, UiSection } from '../../ui'
import { useExporting } from '../export/exporting'

const props = defineProps<{
  title: string
  what: 'placement' | 'waypoints'
  answer: { warnings: string[] } | null
  stale: boolean
}>()

const exporting = useExporting()
const section = useTemplateRef('section')

// The form above is long, so an answer would otherwise arrive out of sight.
watch(
  () => props.answer,
  () => section.value?.scrollIntoView({ block: 'start' }),
  { flush: 'post' },
)
</script>

<template>
  <div v-if="answer" ref="section">
    <UiSection :title :help="stale ? 'The plan or the model has changed since. Run it again.' : undefined">
      <template v-if="stale" #actions><UiBadge tone="warning">Stale</UiBadge></template>
      <slot />
      <p v-for="warning in answer.warnings" :key="warning" class="help warning">{{ warning }}</p>
      <div class="columns">
        <UiButton
          v-for="format in ['csv', 'kml'] as const"
          :key="format"
          :icon="Download"
          :disabled="stale || exporting.task.running"
          @click="exporting.saveOrAsk(what, format)"
        >
          Save {{ FORMATS[format].label }}
        </UiButton>
      </div>
    </UiSection>
  </div>
</template>

<style scoped>
.warning {
  color: var(--warning);
}
</style>
