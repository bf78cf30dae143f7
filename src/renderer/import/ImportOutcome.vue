<script setup lang="ts">
import { CircleHelp } from '@lucide/vue'
import { computed } from 'vue'
import { droppedLinesText } from '../../core/survey/describe'
import type { Answer } from '../../core/survey/question'
import type { MixedColumn } from '../../core/survey/rows/mixed-columns'
import { type Choice, formatCount, formatNumber, UiBadge, UiButton, UiFacts, UiNotice, UiSelect, UiState } from '../ui'
import { useDraft } from './draft'
import PositionPlot from './PositionPlot.vue'
import { inAppWords } from './wording'

const draft = useDraft()
const outcome = computed(() => draft.preview.data?.outcome)
const problem = computed(() => draft.preview.data?.problem)
const unplaced = computed(() => outcome.value?.sites.filter(({ position }) => position === 'unknown').length ?? 0)
const warnings = computed(() =>
  (outcome.value?.account.warnings ?? []).map(
    (warning) =>
      outcome.value?.hints.remedies.find((each) => each.warning === warning) ?? { warning, text: warning, answers: [] },
  ),
)
const choicesOf = ({ column, values }: MixedColumn): Choice<string | null>[] => [
  { value: null, label: `${column}…` },
  ...values.map(({ value, rows }) => ({ value, label: `${value} (${formatCount(rows, 'row')})` })),
]
const yesFirst = (answers: Answer[]): Answer[] => [...answers].sort((a, b) => Number(!a.confirms) - Number(!b.confirms))
/** Units such as dBm keep their case. */
const capitalised = (text: string): string => text.replace(/^[a-z](?![A-Z])/, (letter) => letter.toUpperCase())
const dropped = computed(() => {
  const { dropped = [], files = [] } = outcome.value?.account ?? {}
  return dropped.map((rows) => ({
    ...rows,
    reason: capitalised(inAppWords(rows.reason)),
    lines: droppedLinesText(rows, files.length),
  }))
})
</script>

<template>
  <div v-if="outcome" :class="['result', { stale: draft.preview.running }]">
    <PositionPlot :frame="outcome.frame" :tx="outcome.tx" :rx="outcome.rx" />
    <section class="stack account" aria-label="What the import gives" tabindex="0">
      <div class="row">
        <h3 class="grow">
          {{ formatNumber(outcome.account.rowsKept) }} of {{ formatCount(outcome.account.rowsRead, 'row') }} kept, as
          {{ formatCount(outcome.account.links, 'link') }}
        </h3>
        <UiBadge v-if="outcome.account.warnings.length > 0" tone="warning">
          {{ formatCount(outcome.account.warnings.length, 'warning') }}
        </UiBadge>
      </div>
      <UiNotice v-if="unplaced > 0">
        {{
          draft.transmitter === 'site'
            ? 'Enter the site’s position and height on the right.'
            : `No position is given for ${formatCount(unplaced, 'transmitter')}. Import the log as it is and locate from the readings, or say where:`
        }}
        <div v-if="draft.transmitter === 'columns'" class="row answers">
          <UiButton small @click="draft.transmitter = 'site'">Fixed site</UiButton>
          <UiButton small @click="draft.pick('sites')">Site list…</UiButton>
          <UiButton v-if="draft.options.flightEnd !== 'rx'" small @click="draft.pick('flight-log')"
            >Flight log…</UiButton
          >
        </div>
      </UiNotice>
      <UiNotice v-for="{ warning, text, answers } in warnings" :key="warning" tone="warning">
        {{ inAppWords(text) }}
        <div v-if="answers.length > 0" class="row answers">
          <UiButton v-for="answer in yesFirst(answers)" :key="answer.flag" small @click="draft.patch(answer.patch)">
            {{ answer.confirms ? 'Yes' : 'No' }}: {{ answer.label }}
          </UiButton>
        </div>
        <div v-if="warning.includes('Keep one with --where')" class="mixtures">
          <UiSelect
            v-for="mixture in outcome.hints.mixtures"
            :key="mixture.column"
            :label="`Keep one ${mixture.column}`"
            hide-label
            :options="choicesOf(mixture)"
            :model-value="null"
            @update:model-value="
              $event && draft.options.filters.push({ column: mixture.column, test: '=', value: $event })
            "
          />
        </div>
        <template v-if="outcome.hints.headingDeg !== null && warning.includes('--heading')" #actions>
          <UiButton small @click="draft.patch({ headingDeg: outcome.hints.headingDeg ?? 0 })">Use it</UiButton>
        </template>
      </UiNotice>
      <table v-if="dropped.length > 0" class="table dropped" aria-label="Rows left out">
        <tbody>
          <tr v-for="{ reason, lines, count } in dropped" :key="reason">
            <th scope="row" class="truncate" :title="`${reason}: ${lines}`">
              {{ reason }} <span class="muted lines">{{ lines }}</span>
            </th>
            <td>{{ formatCount(count, 'row') }}</td>
          </tr>
        </tbody>
      </table>
      <UiFacts :facts="outcome.facts" />
    </section>
  </div>
  <div v-else class="card row pending">
    <UiState
      v-if="problem"
      :kind="problem.answers.length > 0 ? 'empty' : 'failed'"
      :icon="problem.answers.length > 0 ? CircleHelp : undefined"
      :title="['The files cannot be imported yet', 'Is this the cause?'][problem.answers.length] ?? 'Which is it?'"
      :text="inAppWords(problem.message)"
    >
      <UiButton v-for="answer in problem.answers" :key="answer.flag" @click="draft.patch(answer.patch)">
        {{ capitalised(answer.label) }}
      </UiButton>
    </UiState>
    <UiState v-else-if="draft.preview.error" kind="failed" title="Reading failed" :text="draft.preview.error">
      <UiButton @click="draft.preview.retry()">Try again</UiButton>
    </UiState>
    <UiState v-else kind="working" title="Reading the files…" />
  </div>
</template>

<style scoped>
.result {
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
.answers {
  flex-wrap: wrap;
  gap: 4px;
  margin-top: 6px;
}
.mixtures {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(135px, 1fr));
  gap: 4px;
  margin-top: 6px;
  --control-height: 26px;
}
.dropped {
  table-layout: fixed;
  font-size: 12px;
}
.dropped :is(th, td) {
  padding-block: 3px;
}
.dropped td {
  width: 104px;
}
.lines {
  margin-left: 6px;
}
.pending {
  overflow: auto;
}
.pending :deep(.actions) {
  flex-wrap: wrap;
  justify-content: center;
}
</style>
