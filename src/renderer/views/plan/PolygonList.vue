<script setup lang="ts">
import { Pencil, X } from '@lucide/vue'
import type { Polygon } from '../../../core/plan/types'
import { useOutlineStore } from '../../stores/outline'
import { formatCount, UiButton } from '../../ui'
import ItemChip from './ItemChip.vue'

defineProps<{ noun: string }>()
const polygons = defineModel<Polygon[]>({ required: true })

/** More than this, as from a file, get a line that removes them all, and their list scrolls. */
const MOST_IN_SIGHT = 4

const outline = useOutlineStore()
</script>

<template>
  <ItemChip
    v-if="polygons.length > MOST_IN_SIGHT"
    :text="formatCount(polygons.length, noun.toLowerCase())"
    :remove-label="`Remove every ${noun.toLowerCase()}`"
    @remove="polygons = []"
  />
  <ul v-if="polygons.length > 0" class="plain-list polygons" :aria-label="`${noun}s`">
    <li v-for="(polygon, index) in polygons" :key="index" class="row">
      <span class="grow truncate numeric"
        >{{ noun }} {{ index + 1 }}, {{ formatCount(polygon.rings[0].length / 2, 'corner') }}</span
      >
      <UiButton
        variant="ghost"
        small
        :icon="Pencil"
        :label="`Edit ${noun.toLowerCase()} ${index + 1}`"
        :pressed="outline.polygon === polygon"
        @click="outline.polygon === polygon ? outline.stop() : outline.edit(polygon, `${noun} ${index + 1}`)"
      />
      <UiButton
        variant="ghost"
        small
        :icon="X"
        :label="`Remove ${noun.toLowerCase()} ${index + 1}`"
        @click="polygons = polygons.filter((each) => each !== polygon)"
      />
    </li>
  </ul>
</template>

<style scoped>
.polygons {
  display: grid;
  gap: 4px;
  max-height: 128px;
  overflow-y: auto;
}
li {
  gap: 0;
  padding: 1px 2px 1px 9px;
  border-radius: var(--radius);
  background: var(--surface-sunken);
  font-size: 12px;
}
</style>
