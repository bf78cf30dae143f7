<script setup lang="ts">
import { ChevronsDownUp, ChevronsUpDown } from '@lucide/vue'
import { computed, ref } from 'vue'
import { UiButton } from '../ui'
import MarkerFace from './MarkerFace.vue'

const {
  sites,
  numbered,
  chosen = -1,
} = defineProps<{
  label: string
  sites: readonly { name: string; colour: string }[]
  /** Whether their markers show numbers. */
  numbered?: boolean
  chosen?: number
}>()
defineEmits<{ choose: [index: number] }>()

/** More than this stand in columns, and can be folded away to leave the map its room. */
const MOST_IN_A_LINE = 8
const WIDEST_PX = 142

const isMany = computed(() => sites.length > MOST_IN_A_LINE)
const isFolded = ref(false)
const columnPx = computed(() => {
  const letters = sites.reduce((most, { name }) => Math.max(most, name.length), 0)
  return Math.min(WIDEST_PX, (numbered ? 22 : 17) + 6.5 * letters)
})
</script>

<!-- A click is a short cut to a site. The keyboard's way is the step's own list, so the items here take no focus. -->
<template>
  <div class="site-keys">
    <ul
      :class="['plain-list', { many: isMany, folded: isMany && isFolded }]"
      :style="{ '--column': `${columnPx}px` }"
      tabindex="0"
      :aria-label="label"
    >
      <li
        v-for="({ name, colour }, index) in sites"
        :key="index"
        :class="{ chosen: index === chosen }"
        :title="name"
        @click="$emit('choose', index)"
      >
        <MarkerFace v-if="numbered" :marker="{ kind: 'site', index, colour }" :size-px="15" />
        <i v-else :style="{ background: colour }" />
        <span class="truncate">{{ name }}</span>
      </li>
    </ul>
    <UiButton
      v-if="isMany"
      small
      variant="ghost"
      :icon="isFolded ? ChevronsUpDown : ChevronsDownUp"
      :label="isFolded ? `Show all ${sites.length}` : 'Fold the list'"
      @click="isFolded = !isFolded"
    />
  </div>
</template>

<style scoped>
.site-keys {
  display: flex;
  align-items: start;
}
ul {
  display: flex;
  flex: 1;
  flex-wrap: wrap;
  align-content: start;
  gap: 0 12px;
  min-width: 0;
  min-height: 28px;
  max-height: 21vh;
  padding: 3px 1px 0;
  overflow-y: auto;
  color: var(--text-muted);
  font-size: var(--text-small);
}
.many {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(var(--column), 1fr));
  column-gap: 4px;
  font-size: 11px;
}
.folded {
  max-height: 39px;
}
li {
  display: flex;
  align-items: center;
  gap: 5px;
  max-width: 220px;
  height: 18px;
  cursor: pointer;
}
li:hover,
.chosen {
  color: var(--text);
  text-decoration: underline;
  text-underline-offset: 2px;
}
i {
  flex: none;
  width: 11px;
  height: 11px;
  border-radius: 3px;
}
</style>
