<script setup lang="ts">
import { Plus } from '@lucide/vue'
import { computed, ref } from 'vue'
import { type Filter, FILTER_TESTS } from '../../core/survey/options'
import { UiButton, UiSection, UiSelect, UiText } from '../ui'
import ItemChip from '../views/plan/ItemChip.vue'
import { useDraft } from './draft'

const TEST_LABELS = { '=': '=', '!=': '≠', '>=': '≥', '<=': '≤' }
const tests = FILTER_TESTS.map((value) => ({ value, label: TEST_LABELS[value] }))

const draft = useDraft()
const columns = computed(() =>
  (draft.tableOf(draft.fileOf('survey')?.id)?.columns ?? []).map(({ name }) => ({ value: name, label: name })),
)

/** A filter that is being written. It applies once it has a value. */
const next = ref<Filter | null>(null)

function keep(filter: Filter): void {
  if (filter.value !== '') draft.options.filters.push(filter)
  next.value = null
}
</script>

<template>
  <UiSection title="Filters" hint="Keep the rows of one cell, band or stretch of time.">
    <template #actions>
      <UiButton
        variant="ghost"
        small
        :icon="Plus"
        label="Add a filter"
        :disabled="columns.length === 0"
        @click="next = { column: columns[0].value, test: '=', value: '' }"
      />
    </template>
    <ItemChip
      v-for="(filter, index) in draft.options.filters"
      :key="index"
      :text="`${filter.column} ${TEST_LABELS[filter.test]} ${filter.value}`"
      :remove-label="`Remove the filter on ${filter.column}`"
      @remove="draft.options.filters.splice(index, 1)"
    />
    <div v-if="next" class="next">
      <UiSelect v-model="next.column" label="Filter column" hide-label :options="columns" />
      <UiSelect v-model="next.test" label="Filter test" hide-label :options="tests" />
      <UiText
        label="Filter value"
        hide-label
        placeholder="Value"
        model-value=""
        @update:model-value="keep({ ...next, value: $event.trim() })"
      />
    </div>
  </UiSection>
</template>

<style scoped>
.next {
  display: grid;
  grid-template-columns: minmax(0, 3fr) 52px minmax(0, 2fr);
  gap: 6px;
}
</style>
