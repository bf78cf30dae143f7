<script setup lang="ts">
import type { Hop, Placement } from '../../../core/plan/results'
import { SCORE_QUANTITIES } from '../../../core/plan/types'
import { formatSpot } from '../../map/coordinates'
import { useMapStore, useProjectStore } from '../../stores'
import { formatPercent, formatQuantity } from '../../ui'

const { placement } = defineProps<{ placement: Placement }>()

const [map, project] = [useMapStore(), useProjectStore()]

const isChosen = (index: number): boolean => map.selection.kind === 'candidate' && map.selection.index === index
const hopText = ({ gainDb, pLos }: Hop): string => `${formatQuantity(gainDb, 'dB')}, LOS ${formatPercent(pLos)}`

function choose(index: number): void {
  map.selection = { kind: 'candidate', index }
  if (!map.overSky) map.moveSite(0, placement.candidates[index])
}
</script>

<template>
  <p class="help">{{ SCORE_QUANTITIES[placement.request.score].label }}.<br />Choose one to move the relay there.</p>
  <ol class="plain-list candidates" aria-label="Candidates">
    <li v-for="(candidate, index) in placement.candidates" :key="index">
      <button type="button" class="numeric" :aria-pressed="isChosen(index)" @click="choose(index)">
        <span class="rank">{{ index + 1 }}</span>
        <span class="row">
          <strong class="grow">{{
            formatQuantity(candidate.score, SCORE_QUANTITIES[placement.request.score].unit)
          }}</strong>
          <span class="help">at {{ formatQuantity(candidate.z, 'm', 0) }}</span>
        </span>
        <span class="help">{{ formatSpot(project.frame, candidate) }}</span>
        <template v-if="isChosen(index) || (index === 0 && map.selection.kind !== 'candidate')">
          <span class="help">Base: {{ hopText(candidate.backhaul) }}</span>
          <span class="help">Worst UE: {{ hopText(candidate.access) }}</span>
        </template>
      </button>
    </li>
  </ol>
</template>

<style scoped>
.candidates {
  display: grid;
  gap: 4px;
}
button {
  display: grid;
  grid-template-columns: 22px minmax(0, 1fr);
  column-gap: 9px;
  width: 100%;
  padding: 5px 8px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: none;
  text-align: left;
  cursor: pointer;
}
button:hover {
  background: var(--surface-hover);
}
button[aria-pressed='true'] {
  border-color: var(--accent);
  background: var(--accent-soft);
}
button > :not(.rank) {
  grid-column: 2;
}
.rank {
  display: grid;
  grid-row: span 2;
  place-items: center;
  align-self: center;
  height: 22px;
  border-radius: 50%;
  /* As on the map. */
  background: #b54708;
  color: #fff;
  font-size: var(--text-small);
  font-weight: 650;
}
</style>
