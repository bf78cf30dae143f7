<script setup lang="ts">
import { Info } from '@lucide/vue'
import { TooltipContent, TooltipPortal, TooltipProvider, TooltipRoot, TooltipTrigger } from 'reka-ui'
import { ref } from 'vue'

defineProps<{ text: string }>()
const open = ref(false)
</script>

<!-- Standing help, behind an ⓘ. Hover, a click or Tab shows it, and Esc hides it. Fields, switches and sections draw
one for their `hint`. What the user must see unasked, such as a state or a warning, is their `help` instead. -->
<template>
  <span class="hint">
    <TooltipProvider :delay-duration="150" disable-closing-trigger ignore-non-keyboard-focus>
      <TooltipRoot v-model:open="open">
        <TooltipTrigger
          class="hint-button"
          type="button"
          aria-label="Help"
          :aria-description="text"
          @click="open = true"
        >
          <Info :size="13" aria-hidden="true" />
        </TooltipTrigger>
        <TooltipPortal>
          <TooltipContent class="hint-text floating" :side-offset="4" :collision-padding="8">{{ text }}</TooltipContent>
        </TooltipPortal>
      </TooltipRoot>
    </TooltipProvider>
  </span>
</template>

<style>
.hint {
  display: inline-flex;
  flex: none;
  vertical-align: text-bottom;
}
.hint-button {
  display: grid;
  place-items: center;
  width: 16px;
  height: 16px;
  padding: 0;
  border: 0;
  border-radius: 50%;
  background: none;
  color: var(--text-muted);
  opacity: 0.75;
  cursor: help;
}
.hint-button:is(:hover, :focus-visible) {
  color: var(--accent-text);
  opacity: 1;
}
.hint-text {
  z-index: 40;
  max-width: 280px;
  padding: 6px 9px;
  font-size: 12px;
  overflow-wrap: anywhere;
}
</style>
