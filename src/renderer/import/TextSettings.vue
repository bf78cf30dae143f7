<script setup lang="ts">
import { computed, ref } from 'vue'
import { SEPARATORS } from '../../core/survey/options'
import { type Choice, parseNumber, UiFold, UiSelect, UiText } from '../ui'
import { useDraft } from './draft'

const draft = useDraft()
const table = computed(() => draft.tableOf(draft.fileOf('survey')?.id))

const orDetected = <T extends string>(labels: [T, string][]): Choice<T | null>[] => [
  { value: null, label: 'Detect' },
  ...labels.map(([value, label]) => ({ value, label })),
]
const separators = orDetected(SEPARATORS.map((name) => [name, name[0].toUpperCase() + name.slice(1)]))
const decimals = orDetected([
  ['point', 'Point: 1.5'],
  ['comma', 'Comma: 1,5'],
])
const dateOrders = orDetected([
  ['dmy', 'Day first'],
  ['mdy', 'Month first'],
])

const unreadCodes = ref('')
function setCodes(text: string): void {
  const words = text.split(/[\s;]+|,(?=[\s−-])/).filter(Boolean)
  unreadCodes.value = words.filter((word) => !Number.isFinite(parseNumber(word))).join(' ')
  draft.options.missingValues = words.map(parseNumber).filter(Number.isFinite)
}
</script>

<template>
  <UiFold title="Text and codes">
    <div class="columns">
      <UiSelect v-model="draft.options.separator" label="Separator" :options="separators" />
      <UiSelect v-model="draft.options.decimal" label="Decimal mark" :options="decimals" />
    </div>
    <div class="columns">
      <UiText
        label="Encoding"
        :placeholder="table?.encoding"
        :model-value="draft.options.encoding ?? ''"
        @update:model-value="draft.options.encoding = $event.trim() || null"
      />
      <UiSelect v-model="draft.options.dateOrder" label="Dates" :options="dateOrders" />
    </div>
    <UiText
      label="Sheet"
      placeholder="The one with a table"
      hint="Of a workbook."
      :model-value="draft.options.sheet ?? ''"
      @update:model-value="draft.options.sheet = $event.trim() || null"
    />
    <UiText
      label="Codes for no reading"
      placeholder="None"
      hint="More powers to leave out, such as -140 -44."
      :model-value="draft.options.missingValues.join(' ')"
      :error="unreadCodes ? `Not a number, so not used: ${unreadCodes}` : undefined"
      @update:model-value="setCodes"
    />
  </UiFold>
</template>
