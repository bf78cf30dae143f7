<script setup lang="ts">
import { computed } from 'vue'
import { droppedLinesText } from '../../core/survey/describe'
import { formatCount, formatNumber, UiButton, UiFacts, UiNotice, UiState } from '../ui'
import { useDraft } from './draft'
import PositionPlot from './PositionPlot.vue'
import { inAppWords } from './wording'

const draft = useDraft()
const outcome = computed(() => draft.preview.data?.outcome)
const problem = computed(() => draft.preview.data?.problem)
const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1)
</script>

<template>
  <div v-if="outcome" :class="['outcome', { stale: draft.preview.running }]">
    <PositionPlot :tx="outcome.tx" :rx="outcome.rx" />
    <section class="stack account" aria-label="What the import gives" tabindex="0">
      <h3>
        {{ formatNumber(outcome.account.rowsKept) }} of {{ formatCount(outcome.account.rowsRead, 'row') }} kept, as
        {{ formatCount(outcome.account.links, 'link') }}
      </h3>
      <table v-if="outcome.account.dropped.length > 0" class="table" aria-label="Rows left out">
        <tbody>
          <tr v-for="rows in outcome.account.dropped" :key="rows.reason">
            <th scope="row">
              {{ capitalised(inAppWords(rows.reason)) }}
              <span class="help lines">{{ droppedLinesText(rows, outcome.account.files.length) }}</span>
            </th>
            <td class="count">{{ formatCount(rows.count, 'row') }}</td>
          </tr>
        </tbody>
      </table>
      <UiNotice v-for="warning in outcome.account.warnings" :key="warning" tone="warning">
        {{ inAppWords(warning) }}
        <template v-if="outcome.hints.headingDeg !== null && warning.includes('--heading')" #actions>
          <UiButton small @click="draft.patch({ headingDeg: outcome.hints.headingDeg ?? 0 })">Use it</UiButton>
        </template>
      </UiNotice>
      <UiFacts :facts="outcome.facts" />
    </section>
  </div>
  <div v-else class="card row pending">
    <UiState
      v-if="problem"
      :kind="problem.answers.length > 0 ? 'empty' : 'failed'"
      :title="problem.answers.length > 0 ? 'Which is it?' : 'The files cannot be imported yet'"
      :text="inAppWords(problem.message)"
    >
      <UiButton v-for="answer in problem.answers" :key="answer.flag" @click="draft.patch(answer.patch)">
        {{ answer.label }}
      </UiButton>
    </UiState>
    <UiState v-else-if="draft.preview.error" kind="failed" title="Reading failed" :text="draft.preview.error">
      <UiButton @click="draft.preview.retry()">Try again</UiButton>
    </UiState>
    <UiState v-else kind="working" title="Reading the files…" />
  </div>
</template>

<style scoped>
.outcome {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 2fr) minmax(0, 3fr);
  gap: 14px;
}
.stale {
  cursor: progress;
}
.account {
  gap: 8px;
  padding-right: 4px;
  overflow-y: auto;
  overflow-wrap: anywhere;
}
.lines {
  margin-left: 4px;
}
.count {
  vertical-align: top;
  white-space: nowrap;
}
.pending {
  overflow: auto;
}
.pending :deep(.actions) {
  flex-wrap: wrap;
  justify-content: center;
}
</style>
