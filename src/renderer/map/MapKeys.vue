<script setup lang="ts">
import { computed } from 'vue'
import { useLayersStore, useProjectStore, useShellStore } from '../stores'
import { LOWEST_SHOWN_M } from '../views/scene/obstacles'
import MapKey from './MapKey.vue'
import MarkerFace from './MarkerFace.vue'
import type { Marker } from './markers'
import { obstacleKey, type Obstacles } from './raster'
import { isEmpty, type Shapes } from './shapes'

// A key for each kind of thing that is on the map. They flow in the legend's own row.

const {
  markers,
  shapes,
  otherObstacles = null,
} = defineProps<{
  markers: readonly Marker[]
  shapes: readonly Shapes[]
  /** Of a second model that shares the legend. */
  otherObstacles?: Obstacles | null
}>()

const [layers, project, shell] = [useLayersStore(), useProjectStore(), useShellStore()]

const oneOfEach = <T extends { label?: string }>(all: readonly T[]): T[] =>
  [...new Map(all.map((each) => [each.label, each])).values()].filter(({ label }) => label)
const markerKeys = computed(() => oneOfEach([...markers].sort((a, b) => b.index - a.index)).reverse())
const shapeKeys = computed(() => oneOfEach(shapes.filter((each) => !isEmpty(each))))
const obstacles = computed(() => {
  if (!layers.visible.obstacles || layers.surface === 'heights') return ''
  const own = { heights: layers.heights.data, areGiven: project.heightsAreGiven }
  return obstacleKey(
    otherObstacles ? [own, otherObstacles] : [own],
    shell.view === 'scene' ? LOWEST_SHOWN_M : undefined,
  )
})
</script>

<template>
  <span v-for="marker in markerKeys" :key="marker.label" class="key">
    <MarkerFace :marker :size-px="16" />{{ marker.label }}
  </span>
  <template v-if="layers.raster">
    <span v-if="layers.raster.name === 'score'" class="key"><i />May not fly</span>
    <span v-else-if="project.isDraft" class="key"><i class="unknown" />Beyond the given ground</span>
    <span v-else class="key" title="No measured link crossed this ground, so the value is only a guess.">
      <i class="unknown" />Unknown ground
    </span>
  </template>
  <span v-if="obstacles" class="key"><i class="obstacle" />{{ obstacles }}</span>
  <span v-for="each in shapeKeys" :key="each.label" class="key"><MapKey :shapes="each" />{{ each.label }}</span>
</template>

<style scoped>
.key {
  display: flex;
  align-items: center;
  gap: 5px;
  height: 20px;
}
i {
  width: 13px;
  height: 13px;
  border: 1px solid var(--border-strong);
  border-radius: 3px;
  background: var(--map-ground);
}
.unknown {
  border-color: var(--map-unknown);
  background-image: repeating-linear-gradient(135deg, var(--map-unknown) 0 0.75px, transparent 0.75px 4px);
}
.obstacle {
  background: #8c8c8c;
}
</style>
