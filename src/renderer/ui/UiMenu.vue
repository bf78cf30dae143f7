<script setup lang="ts">
import { DropdownMenuContent, DropdownMenuPortal, DropdownMenuRoot, DropdownMenuTrigger } from 'reka-ui'
import type { MenuItem } from './types'
import UiMenuItems from './UiMenuItems.vue'

const { align = 'end' } = defineProps<{ items: readonly MenuItem[]; align?: 'start' | 'end' }>()
</script>

<!-- The slot is the button that opens it. -->
<template>
  <DropdownMenuRoot :modal="false">
    <DropdownMenuTrigger as-child><slot /></DropdownMenuTrigger>
    <DropdownMenuPortal>
      <DropdownMenuContent class="menu floating" :align :side-offset="4"><UiMenuItems :items /></DropdownMenuContent>
    </DropdownMenuPortal>
  </DropdownMenuRoot>
</template>
