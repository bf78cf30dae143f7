<script setup lang="ts">
import { Trash2 } from '@lucide/vue'
import { computed } from 'vue'
import { cellAt } from '../../core/world/grid'
import { groundHeightM } from '../../core/world/terrain'
import type { Point3 } from '../../core/world/types'
import { bearingText, formatSpot } from '../map/coordinates'
import { isSelected, useMarkers } from '../map/markers'
import PositionFields from '../map/PositionFields.vue'
import { useLayersStore, useMapStore, useProjectStore } from '../stores'
import { formatLength, formatQuantity, UiButton, UiFacts, UiNotice, UiSection, type Fact } from '../ui'

const [project, map, layers] = [useProjectStore(), useMapStore(), useLayersStore()]
const markers = useMarkers()
const marker = computed(
  () =>
    markers.value.find((each) => isSelected(each, map.selection)) ?? markers.value.find(({ kind }) => kind === 'site'),
)

/** The learned obstacle under the marker; null on unknown ground. */
const below = computed(() => {
  const heights = layers.heights.data
  const cell = heights && marker.value ? cellAt(heights.grid, marker.value.at.x, marker.value.at.y) : -1
  if (!heights || cell < 0 || Number.isNaN(heights.heightM[cell])) return null
  return { heightM: heights.heightM[cell], sdM: heights.heightSdM[cell] }
})
const buried = computed(
  () => marker.value && below.value && marker.value.at.z < below.value.heightM - 2 * (below.value.sdM || 0),
)

function linkFacts(to: Point3): Fact[] {
  const from = map.request?.sites[map.probedSite]
  if (!from) return []
  return [
    { label: 'Other end', value: map.siteName(map.probedSite) },
    { label: 'Ground distance', value: formatLength(Math.hypot(to.x - from.x, to.y - from.y)) },
    { label: 'Bearing from there', value: bearingText(from, to) },
  ]
}

const facts = computed((): Fact[] => {
  if (!marker.value) return []
  const { at, kind, move } = marker.value
  const terrain = layers.terrain.data
  const position = [
    { label: 'Position', value: formatSpot(project.frame, at) },
    { label: 'Height', value: formatQuantity(at.z, 'm') },
  ]
  return [
    ...(move ? [] : position),
    ...(kind === 'probe' ? linkFacts(at) : (marker.value.facts ?? [])),
    ...(terrain
      ? [{ label: 'Ground above sea level', value: formatQuantity(groundHeightM(terrain, at.x, at.y), 'm', 0) }]
      : []),
    {
      label: project.heightsAreGiven ? 'Building height here' : 'Learned height here',
      value: below.value ? formatQuantity(below.value.heightM, 'm', 0) : 'Unknown',
    },
  ]
})
</script>

<template>
  <UiSection v-if="marker" class="properties" :title="marker.name">
    <template #actions>
      <UiButton
        v-if="marker.remove"
        small
        variant="ghost"
        :icon="Trash2"
        :label="`Remove ${marker.name}`"
        @click="marker.remove()"
      />
    </template>
    <PositionFields
      v-if="marker.move"
      :key="marker.kind + marker.index"
      label="Selected position"
      :model-value="marker.at"
      @update:model-value="marker.move"
    />
    <UiFacts :facts />
    <UiNotice v-if="buried" tone="warning"
      >This is inside {{ project.heightsAreGiven ? 'a building' : 'a learned obstacle' }}. Raise it, or move it
      clear.</UiNotice
    >
  </UiSection>
</template>

<style scoped>
.properties {
  overflow-wrap: anywhere;
}
</style>
