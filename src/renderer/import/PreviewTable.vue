<script setup lang="ts">
import { computed, ref } from 'vue'
import { type Role, ROLE_NAMES, ROLES, unitsOf } from '../../core/survey/columns/roles'
import type { ImportOptions } from '../../core/survey/options'
import type { TablePreview } from '../../core/survey/preview'
import { type Choice, UiButton, UiSelect } from '../ui'
import { useDraft } from './draft'

const { table } = defineProps<{ table: TablePreview }>()
const draft = useDraft()

/** A scanner's export can have thousands of columns, each of which would get its own list. */
const PAGE = 60
const most = ref(PAGE)

/** Until the file is read as its new kind, a choice would go to the files of its old one. */
const isOutdated = computed(() => draft.files.find(({ id }) => id === draft.shownId)?.kind !== table.kind)

const roles = computed<Choice<Role | null>[]>(() => {
  const end = table.kind === 'flight-log' && draft.options.flightEnd === 'rx' ? 'rx_' : 'tx_'
  const offered = ROLE_NAMES.filter((role) => table.kind === 'survey' || role.startsWith(end) || /time|date/.test(role))
  return [{ value: null, label: 'Not used' }, ...offered.map((value) => ({ value, label: ROLES[value].label }))]
})

/** Columns that were in use when the file was opened come first and then stay put. One beam stands for them all. */
const wasUsed = new Map<string, boolean>()
const columns = computed(() => {
  const beams = table.columns.filter(({ role }) => role === 'rsrp_beams')
  const all = table.columns.map((column, index) => {
    const key = `${table.name}\n${table.kind}\n${column.name}`
    if (!wasUsed.has(key)) wasUsed.set(key, column.role !== null)
    const title = column === beams[0] ? `${column.name} … ${beams[beams.length - 1].name}` : column.name
    return { ...column, index, title, first: Number(wasUsed.get(key)) }
  })
  return all
    .filter(({ role, name }) => role !== 'rsrp_beams' || name === beams[0].name)
    .sort((a, b) => b.first - a.first)
})
const visible = computed(() => columns.value.slice(0, most.value))

const unitChoices = (role: Role): Choice<string>[] =>
  Object.entries(unitsOf(role)).map(([value, { label }]) => ({ value, label }))

function setUnit(role: Role, unit: string): void {
  if (role === 'time' && table.kind === 'flight-log')
    draft.options.flightTimeUnit = unit as ImportOptions['flightTimeUnit']
  else draft.options.units[role] = unit
}
</script>

<template>
  <div class="card scroller" role="region" :aria-label="`First rows of ${table.name}`" tabindex="0">
    <table>
      <thead>
        <tr>
          <th scope="col" class="line">Line</th>
          <th v-for="column in visible" :key="column.name" scope="col" :class="{ used: column.role }">
            <div class="truncate title" :title="column.title">{{ column.title }}</div>
            <div v-if="table.kind !== 'codebook'" class="choices">
              <UiSelect
                :label="`Role of ${column.name}`"
                hide-label
                :options="roles"
                :model-value="column.role"
                :disabled="isOutdated"
                @update:model-value="draft.setRole(table, column, $event)"
              />
              <UiSelect
                v-if="column.role && column.unit"
                :label="`Unit of ${column.name}`"
                hide-label
                :options="unitChoices(column.role)"
                :model-value="column.unit"
                :disabled="isOutdated"
                @update:model-value="setUnit(column.role, $event)"
              />
            </div>
          </th>
          <th v-if="columns.length > most" scope="col">
            <UiButton small @click="most += PAGE">More columns</UiButton>
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="row in table.rows" :key="row.line">
          <th scope="row" class="line">{{ row.line }}</th>
          <td v-for="column in visible" :key="column.name" :class="['truncate', { muted: !column.role }]">
            {{ row.cells[column.index] }}
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.scroller {
  position: relative;
  min-height: 0;
  overflow: auto;
}
table {
  min-width: 100%;
  border-spacing: 0;
  font-size: var(--text-small);
  font-variant-numeric: tabular-nums;
}
th,
td {
  max-width: 190px;
  padding: 3px 6px 3px 14px;
  border-bottom: 1px solid var(--border);
  text-align: left;
}
thead th {
  --control-height: 24px;
  position: sticky;
  top: 0;
  z-index: 1;
  padding: 6px 3px 6px 5px;
  background: var(--surface-sunken);
  font-weight: 400;
  vertical-align: top;
}
thead .used {
  background: var(--accent-soft);
}
.title {
  padding-left: 9px;
  font-weight: 620;
}
.choices {
  display: grid;
  gap: 3px;
  min-width: 100px;
  margin-top: 4px;
}
.used .choices {
  min-width: 158px;
}
.line,
thead .line {
  width: 1%;
  padding-inline: 10px 6px;
  color: var(--text-muted);
  font-weight: 400;
  text-align: right;
}
</style>
