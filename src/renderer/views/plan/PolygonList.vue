<script setup lang="ts">
import type { Polygon } from '../../../core/plan/types'
import { formatCount } from '../../ui'
import ItemChip from './ItemChip.vue'

defineProps<{ noun: string }>()
const polygons = defineModel<Polygon[]>({ required: true })

/** More than this, as from a file, are shown as one line. */
const MOST_LISTED = 4
</script>

<template>
  <ItemChip
    v-if="polygons.length > MOST_LISTED"
    :text="formatCount(polygons.length, noun.toLowerCase())"
    :remove-label="`Remove every ${noun.toLowerCase()}`"
    @remove="polygons = []"
  />
  <template v-else>
    <ItemChip
      v-for="(polygon, index) in polygons"
      :key="index"
      :text="`${noun} ${index + 1}, ${formatCount(polygon.rings[0].length / 2, 'corner')}`"
      :remove-label="`Remove ${noun.toLowerCase()} ${index + 1}`"
      @remove="polygons = polygons.filter((each) => each !== polygon)"
    />
  </template>
</template>
