<script setup lang="ts">
import { useEventListener } from '@vueuse/core'
import { computed } from 'vue'
import type { Credit } from '../../core/world/credit'
import { latLonText } from '../../core/world/frame'
import type { LatLon } from '../../core/world/types'
import { api } from '../api'
import { useMapContext } from '../map/map-context'
import { attempt } from '../shell/project-actions'
import { UiButton } from '../ui'
import { useBaseLayer } from './base-layer'
import BaseMapMenu from './BaseMapMenu.vue'
import MapCredits from './MapCredits.vue'
import { allow, baseMap, isAwake } from './state'

/** `place` is read once. `credits` are those of the map's other layers. */
const { place, credits } = defineProps<{ place: LatLon; credits: Credit[] }>()

const { map, target } = useMapContext()
const { status, allowed, retry } = useBaseLayer(map, place)
useEventListener(
  () => target.value?.parentElement,
  ['pointerdown', 'wheel', 'keydown'],
  () => (isAwake.value = true),
  { capture: true, passive: true },
)

const isUnasked = computed(() => status.trouble?.kind === 'unasked')
const note = computed(() => {
  const { name, host } = baseMap.value ?? {}
  if (isUnasked.value) return { text: 'The base map shows only tiles from before.', action: 'Load the rest' }
  if (status.trouble) return { text: status.trouble.message, action: 'Try again' }
  if (status.isSlow) return { text: `${host ?? name} is slow to answer…` }
  return status.isBlank ? { text: `${name} has no tiles here at this zoom.` } : null
})
const allCredits = computed(() => {
  const credit = baseMap.value?.credit
  return credit && !credits.some(({ short }) => short === credit)
    ? [{ short: credit, full: credit }, ...credits]
    : credits
})

const agree = (host: string): Promise<void> => attempt('Allowing the base map', () => allow([host], place))
const decline = (): Promise<void> => attempt('Choosing the base map', () => api.baseMaps.choose({ id: null }))
</script>

<!-- The base map of the `MapSurface` that holds it, and that map's corner: what tiles need or lack, credits, and the menu. -->
<template>
  <div class="base-map-corner" :aria-busy="status.loading > 0">
    <div
      v-if="baseMap?.host && isUnasked && !allowed"
      class="floating consent"
      role="group"
      aria-label="Base map consent"
    >
      <p>
        <strong>{{ baseMap.host }}</strong> will learn your IP address, the area around {{ latLonText(place) }}, and
        wherever you move this map.
      </p>
      <div class="row answers">
        <UiButton small @click="decline">No base map</UiButton>
        <UiButton small variant="primary" @click="agree(baseMap.host)">Allow</UiButton>
      </div>
    </div>
    <div v-else-if="note" class="floating row note" role="status" aria-label="Base map">
      <span class="help">{{ note.text }}</span>
      <UiButton v-if="note.action" small @click="attempt('Loading the base map', retry)">{{ note.action }}</UiButton>
    </div>
    <div class="row foot">
      <MapCredits :credits="allCredits" />
      <BaseMapMenu />
    </div>
  </div>
</template>

<style scoped>
.base-map-corner {
  position: absolute;
  inset: auto 8px 8px;
  display: flex;
  flex-direction: column;
  align-items: flex-end;
  gap: 6px;
  pointer-events: none;
}
.consent,
.note,
.foot > :deep(*) {
  pointer-events: auto;
}
.consent {
  max-width: 310px;
  padding: 8px 10px;
  font-size: 12px;
  overflow-wrap: anywhere;
}
.answers {
  justify-content: flex-end;
  margin-top: 6px;
}
.note {
  max-width: min(100%, 420px);
  padding: 4px 8px;
}
.note button {
  flex: none;
}
/* The scale bar has the other corner. */
.foot {
  align-items: flex-end;
  gap: 6px;
  max-width: calc(100% - 140px);
}
</style>
