<script setup lang="ts">
import { computed } from 'vue'
import { generateCity } from '../../../core/simulate/city'
import type { Scenario } from '../../../core/simulate/scenario'
import { formatCount, formatLength, formatNumber } from '../../ui'
import { groundMesh, withRim } from '../scene/ground'
import SceneCanvas from '../scene/SceneCanvas.vue'
import { buildingsMesh, PLAIN_COLOUR } from '../scene/solids'
import { SITE_COLOUR, type Scene } from '../scene/stage'

const { scenario } = defineProps<{ scenario: Scenario }>()

/** A city with more lots is shown by a patch of this many a side, so that typing never waits for it. */
const MOST_LOTS_ACROSS = 60

const shownM = computed(() =>
  Math.min(scenario.areaM, MOST_LOTS_ACROSS * (scenario.buildingWidthM + scenario.streetWidthM)),
)
const city = computed(() => generateCity({ ...scenario, areaM: shownM.value }))
const tallestM = computed(() => Math.max(0, ...city.value.buildings.map(({ heightM }) => heightM ?? 0)))

const scene = computed<Scene>(() => {
  const { bounds, buildings } = city.value
  const { transmitter, relayHeightM, mastXM, mastYM } = scenario
  const stage = { bounds: withRim(bounds), topM: Math.max(tallestM.value, relayHeightM) }
  const meshes = [groundMesh(stage), buildingsMesh(stage, buildings, () => PLAIN_COLOUR)]
  const [x, y] = [mastXM, mastYM].map((atM) => (transmitter === 'mast' ? atM : null) ?? shownM.value / 2)
  const label = `${transmitter === 'mast' ? 'Mast' : 'UAV at'} ${relayHeightM} m`
  const markers = [{ x, y, z: relayHeightM, label, colour: SITE_COLOUR }]
  return { stage, panes: [{ title: 'City preview', meshes }], markers, paths: [], heightScale: 1, seenFrom: 'south' }
})

const summary = computed(() => {
  const count = city.value.buildings.length
  if (count === 0) return 'No lot fits in this area, so every link will have line of sight.'
  const where =
    shownM.value < scenario.areaM
      ? `in a ${formatLength(shownM.value)} sample of the city`
      : `on ${formatLength(scenario.areaM)} a side`
  return `${formatCount(count, 'building')} up to ${formatNumber(tallestM.value)} m tall, ${where}.`
})
</script>

<template>
  <SceneCanvas :scene :summary title="City preview" />
  <p class="help caption">{{ summary }}</p>
</template>

<style scoped>
.caption {
  padding: 8px 12px 0;
  border-top: 1px solid var(--border);
}
</style>
