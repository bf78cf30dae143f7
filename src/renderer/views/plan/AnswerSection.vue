<script setup lang="ts">
import { Navigation } from '@lucide/vue'
import { useTemplateRef, watch } from 'vue'
import { FORMATS, MISSION_FORMATS } from '../../../core/present/export/types'
import { MISSION_CAUTION } from '../../../core/present/plan-text'
import { inAppWords } from '../../import/wording'
import { useProjectStore } from '../../stores'
import type { Task } from '../../stores/tasks'
import { UiBadge, UiButton, UiMenu, UiNotice, UiSection, UiWarnings } from '../../ui'
import { useExporting } from '../export/exporting'

const props = defineProps<{
  title: string
  hint: string
  what: 'placement' | 'waypoints'
  /** The work that gives the answer. */
  task: Task
  /** Null until there is an answer. */
  warnings: string[] | null
  /** Why it must be worked out again. */
  stale: string | null
  hasRoute: boolean
}>()

const [exporting, project] = [useExporting(), useProjectStore()]
const top = useTemplateRef('top')
const missions = MISSION_FORMATS.map((format) => ({
  label: `${FORMATS[format].label} (${FORMATS[format].extension})`,
  run: () => exporting.saveOrAsk(props.what, format),
}))

// The answer stands above the form, which may be scrolled far down.
watch(
  () => props.task.running,
  (running) => !running && !props.task.error && top.value?.closest('.body')?.scrollTo(0, 0),
)
</script>

<template>
  <div ref="top" class="answer">
    <UiSection v-if="warnings" :title :hint>
      <template v-if="stale || project.model?.stale" #actions><UiBadge tone="warning">Stale</UiBadge></template>
      <UiNotice v-if="stale" tone="warning">{{ stale }} Run it again.</UiNotice>
      <UiNotice v-else-if="project.model?.stale" tone="warning">Its model is stale: {{ project.model.stale }}</UiNotice>
      <p class="summary" role="status"><slot name="summary" /></p>
      <UiWarnings :texts="warnings.map((warning) => inAppWords(warning))" />
      <div class="row">
        <UiMenu :items="missions" align="start">
          <UiButton
            class="grow"
            :icon="Navigation"
            :title="hasRoute ? MISSION_CAUTION : 'There is no clear route, so there is no mission.'"
            :disabled="!!stale || !hasRoute || exporting.task.running"
            >Save mission</UiButton
          >
        </UiMenu>
        <UiButton
          v-for="format in ['csv', 'kml'] as const"
          :key="format"
          :aria-label="`Save ${FORMATS[format].label}`"
          :disabled="!!stale || exporting.task.running"
          @click="exporting.saveOrAsk(what, format)"
          >{{ FORMATS[format].label }}</UiButton
        >
      </div>
      <slot />
    </UiSection>
  </div>
</template>

<style scoped>
.summary {
  font-weight: 560;
}
</style>
