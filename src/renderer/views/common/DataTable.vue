<script setup lang="ts">
export interface TableRow {
  heading: string
  cells: string[]
  /** The cell to stress, such as the lowest error. */
  best?: number
}

defineProps<{ label: string; columns: string[]; rows: TableRow[] }>()
</script>

<template>
  <div class="scroll" role="region" :aria-label="label" tabindex="0">
    <table class="table">
      <thead>
        <tr>
          <th v-for="column in columns" :key="column" scope="col">{{ column }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, index) in rows" :key="index">
          <th scope="row">
            <slot name="heading" :index>{{ row.heading }}</slot>
          </th>
          <td v-for="(cell, at) in row.cells" :key="at" :class="{ best: at === row.best }">{{ cell }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.scroll {
  flex: none;
  overflow-x: auto;
  font-size: 12px;
}
thead th {
  vertical-align: bottom;
}
td {
  white-space: nowrap;
}
tbody tr:last-child > * {
  border-bottom: 0;
}
.best {
  font-weight: 680;
}
</style>
