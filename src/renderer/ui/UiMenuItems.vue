<script setup lang="ts">
import { DropdownMenuItem, DropdownMenuSeparator } from 'reka-ui'
import type { MenuItem } from './types'

defineProps<{ items: readonly MenuItem[] }>()
</script>

<template>
  <template v-for="(item, index) in items" :key="index">
    <DropdownMenuSeparator v-if="item.separated" class="menu-separator" />
    <DropdownMenuItem class="row menu-item" :disabled="item.disabled" @select="item.run()">
      <component :is="item.icon" v-if="item.icon" class="muted" :size="14" aria-hidden="true" />
      <span class="grow truncate">{{ item.label }}</span>
      <span v-if="item.shortcut" class="help menu-shortcut" aria-hidden="true">{{ item.shortcut }}</span>
    </DropdownMenuItem>
  </template>
</template>

<style>
.menu {
  z-index: 30;
  min-width: 170px;
  max-width: 380px;
  max-height: min(420px, var(--reka-dropdown-menu-content-available-height));
  overflow-y: auto;
  padding: 4px;
  outline: none;
}
.menu-item {
  height: 28px;
  padding: 0 8px;
  border-radius: 4px;
  outline: none;
  cursor: pointer;
}
.menu-item[data-highlighted] {
  background: var(--accent-soft);
}
.menu-item[data-disabled] {
  opacity: 0.45;
  cursor: default;
}
.menu-shortcut {
  padding-left: 20px;
}
.menu-separator {
  margin: 4px -4px;
  border-top: 1px solid var(--border);
}
</style>
