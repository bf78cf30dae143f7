<script setup lang="ts" generic="T extends ItemSummary">
import { Ellipsis } from '@lucide/vue'
import type { ItemKind } from '../../core/project/types'
import type { ItemSummary } from '../api'
import { UiBadge, UiButton, UiMenu } from '../ui'
import { itemMenu, removeItem, renameItem } from './item-actions'

defineProps<{ kind: ItemKind; label: string; items: T[]; activeId: string | null; detailOf: (item: T) => string }>()
defineEmits<{ choose: [id: string] }>()
</script>

<template>
  <ul v-if="items.length > 0" class="plain-list items" :aria-label="label">
    <li v-for="item in items" :key="item.id" :class="['row', { active: item.id === activeId }]">
      <button
        type="button"
        class="grow choice"
        :title="item.name"
        :aria-current="item.id === activeId"
        @click="$emit('choose', item.id)"
        @dblclick="renameItem(kind, item)"
        @keydown.f2="renameItem(kind, item)"
        @keydown.delete="removeItem(kind, item)"
      >
        <span class="truncate name">{{ item.name }}</span>
        <span class="truncate help numeric">{{ detailOf(item) }}</span>
      </button>
      <UiBadge v-if="item.stale" tone="warning" :title="item.stale">Stale</UiBadge>
      <UiMenu :items="itemMenu(kind, item)">
        <UiButton small variant="ghost" :icon="Ellipsis" :label="`Actions for ${item.name}`" />
      </UiMenu>
    </li>
  </ul>
</template>

<style scoped>
.items {
  display: grid;
  gap: 4px;
  /* Three and a half rows, which shows that it scrolls and leaves room for what follows. */
  max-height: 176px;
  overflow-y: auto;
}
li {
  gap: 4px;
  padding-right: 6px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
}
li:hover {
  border-color: var(--border-strong);
}
li.active {
  border-color: var(--accent);
  background: var(--accent-soft);
}
.choice {
  display: grid;
  padding: 5px 0 5px 10px;
  border: 0;
  border-radius: var(--radius);
  outline-offset: -2px;
  background: none;
  text-align: left;
  cursor: pointer;
}
.name {
  font-weight: 560;
}
</style>
