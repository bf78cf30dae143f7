<script setup lang="ts" generic="T extends string">
import { TabsContent, TabsList, TabsRoot, TabsTrigger } from 'reka-ui'
import type { Choice } from './types'

defineProps<{
  label: string
  tabs: readonly Choice<T>[]
  /** Icons go above the labels, and the tabs share the width. */
  stacked?: boolean
}>()
const model = defineModel<T>({ required: true })
</script>

<!-- The default slot is the open tab's content. -->
<template>
  <TabsRoot v-model="model" class="tabs">
    <div class="row bar">
      <slot name="start" />
      <TabsList :class="['list', { stacked }]" :aria-label="label">
        <TabsTrigger v-for="tab in tabs" :key="tab.value" :value="tab.value" :disabled="tab.disabled" as-child>
          <button type="button" class="tab" :title="tab.hint">
            <component :is="tab.icon" v-if="tab.icon" :size="15" aria-hidden="true" />
            <span class="truncate">{{ tab.label }}</span>
          </button>
        </TabsTrigger>
      </TabsList>
      <slot name="actions" />
    </div>
    <TabsContent :key="model" :value="model" force-mount as-child>
      <div class="panel" tabindex="-1"><slot /></div>
    </TabsContent>
  </TabsRoot>
</template>

<style scoped>
.tabs,
.panel {
  display: flex;
  flex-direction: column;
  min-width: 0;
  min-height: 0;
}
.panel {
  position: relative;
  flex: 1;
  outline: none;
}
.bar {
  flex: none;
  gap: 2px;
  padding: 0 6px;
  border-bottom: 1px solid var(--border);
  background: var(--surface);
}
.list {
  display: flex;
  flex: 1;
  min-width: 0;
  container-type: inline-size;
}
.tab {
  display: inline-flex;
  align-items: center;
  gap: 6px;
  height: 40px;
  padding: 0 11px;
  border: 0;
  outline-offset: -3px;
  background: none;
  color: var(--text-muted);
  font-weight: 540;
  white-space: nowrap;
  cursor: pointer;
}
.stacked .tab {
  flex: 1;
  flex-direction: column;
  justify-content: center;
  gap: 1px;
  padding: 0;
  line-height: 1.2;
  font-size: var(--text-small);
}
.tab:enabled:hover {
  color: var(--text);
}
.tab[data-state='active']:enabled {
  box-shadow: inset 0 -2px var(--accent);
  color: var(--accent-text);
}
.tab:disabled {
  opacity: 0.45;
  cursor: default;
}
/* Between wide panels, the labels matter more than the icons. */
@container (width < 560px) {
  .list:not(.stacked) .tab {
    min-width: 24px;
    padding: 0 6px;
  }
  .list:not(.stacked) svg {
    display: none;
  }
}
</style>
