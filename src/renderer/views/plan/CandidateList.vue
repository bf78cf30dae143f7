<script setup lang="ts">
import { computed } from 'vue'
import type { Placement } from '../../../core/plan/results'
import { SCORE_QUANTITIES } from '../../../core/plan/types'
import { chanceText, hopText, routeText, servedOnlyBy } from '../../../core/present/plan-text'
import { formatSpot } from '../../map/coordinates'
import { useMapStore, usePlanStore, useProjectStore } from '../../stores'
import { formatCount, formatQuantity } from '../../ui'

const { placement } = defineProps<{ placement: Placement }>()

const [map, plan, project] = [useMapStore(), usePlanStore(), useProjectStore()]
const quantity = computed(() => SCORE_QUANTITIES[placement.request.score])

function choose(rank: number): void {
  plan.rank = rank
  if (placement.request.relays > 1) return
  map.selection = { kind: 'candidate', index: rank }
  if (!map.overSky) map.moveSite(0, placement.candidates[rank])
}
</script>

<template>
  <ol class="plain-list candidates" aria-label="Candidates">
    <li v-for="(candidate, rank) in placement.candidates" :key="rank">
      <button type="button" class="numeric" :aria-pressed="rank === plan.rank" @click="choose(rank)">
        <span class="rank">{{ rank + 1 }}</span>
        <span class="row">
          <span class="grow">Serves {{ candidate.served }} of {{ placement.ues.length }}</span>
          <strong :title="quantity.label">{{ formatQuantity(candidate.score, quantity.unit) }}</strong>
        </span>
        <span v-if="servedOnlyBy(placement, candidate) > 0" class="help"
          >With {{ formatCount(servedOnlyBy(placement, candidate), 'UE') }} that the first misses</span
        >
        <template v-if="rank === plan.rank">
          <span v-for="(relay, index) in candidate.relays" :key="index" class="help relay">
            <span :title="formatSpot(project.frame, relay)">
              <b>{{ candidate.relays.length > 1 ? `Relay ${index + 1}` : 'Relay' }}</b> at
              {{ formatQuantity(relay.z, 'm', 0) }}, for {{ formatCount(relay.serves, 'UE') }}
            </span>
            <span>To the base: {{ hopText(relay.backhaul) }}</span>
            <span>Route: {{ relay.route ? routeText(relay.route) : 'none is clear' }}</span>
          </span>
          <span class="help relay"
            ><span>Worst UE: {{ hopText(candidate.access) }}</span
            ><span>Mean probability of service: {{ chanceText(candidate.meanProbability) }}</span></span
          >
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
  align-items: center;
  column-gap: 9px;
  width: 100%;
  padding: 3px 8px;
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
.relay {
  display: grid;
  margin: 2px 0;
}
b {
  color: var(--text);
  font-weight: 560;
}
.rank {
  display: grid;
  place-items: center;
  height: 22px;
  border-radius: 50%;
  /* As on the map. */
  background: #b54708;
  color: #fff;
  font-size: var(--text-small);
  font-weight: 650;
}
</style>
