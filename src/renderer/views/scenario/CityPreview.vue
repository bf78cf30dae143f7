<script setup lang="ts">
import { computed } from 'vue'
import { InputError } from '../../../core/common/errors'
import { generateCity } from '../../../core/simulate/city'
import type { Scenario } from '../../../core/simulate/scenario'
import { formatCount, formatLength, formatNumber } from '../../ui'
import { groundMesh, withRim } from '../scene/ground'
import SceneCanvas from '../scene/SceneCanvas.vue'
import { buildingsMesh, PLAIN_COLOUR } from '../scene/solids'
import { SITE_COLOUR, type Scene } from '../scene/stage'
import { durationOf, routeOf, type Tracks, walksOf } from './tracks'

const { scenario } = defineProps<{ scenario: Scenario }>()

/** A city with more lots is shown by a patch of this many a side, so that typing never waits for it. */
const MOST_LOTS_ACROSS = 60
const WALK_COLOUR = '#1479e0'

const shownM = computed(() =>
  Math.min(scenario.areaM, MOST_LOTS_ACROSS * (scenario.buildingWidthM + scenario.streetWidthM)),
)
const city = computed(() => generateCity({ ...scenario, areaM: shownM.value }))
const tallestM = computed(() => Math.max(0, ...city.value.buildings.map(({ heightM }) => heightM ?? 0)))

const timeText = (timeS: number): string =>
  timeS < 120 ? `${formatNumber(timeS, 0)} s` : `${formatNumber(timeS / 60, 0)} min`

/** The route and the walks, each with a line for the key. A city with no room for them has a `problem` instead. */
const motion = computed(() => {
  const spanOf = ({ shownS }: Tracks): string => `${shownS < durationOf(scenario) ? 'first ' : ''}${timeText(shownS)}`
  try {
    const [route, walks] = [routeOf(scenario, city.value), walksOf(scenario, city.value)]
    const some = walks.lines.length < scenario.ues ? `${walks.lines.length} of ` : ''
    const kinds = [
      { ...route, colour: SITE_COLOUR, label: `Route, ${spanOf(route)}` },
      { ...walks, colour: WALK_COLOUR, label: `Walks of ${some}${formatCount(scenario.ues, 'UE')}, ${spanOf(walks)}` },
    ]
    return { start: route.lines.at(0)?.[0], kinds: kinds.filter(({ lines }) => lines.length > 0) }
  } catch (error) {
    if (error instanceof InputError) return { kinds: [], problem: error.message }
    throw error
  }
})

const scene = computed<Scene>(() => {
  const { bounds, buildings } = city.value
  const { transmitter, relayHeightM, mastXM, mastYM } = scenario
  const climbM = transmitter === 'flight' ? scenario.relayHeightSpanM : 0
  const stage = { bounds: withRim(bounds), topM: Math.max(tallestM.value, relayHeightM + climbM) }
  const meshes = [groundMesh(stage), buildingsMesh(stage, buildings, () => PLAIN_COLOUR)]
  const [x, y] = [mastXM, mastYM].map((atM) => (transmitter === 'mast' ? atM : null) ?? shownM.value / 2)
  const label = `${transmitter === 'mast' ? 'Mast' : 'UAV at'} ${relayHeightM} m`
  const markers = [{ x, y, z: relayHeightM, ...motion.value.start, label, colour: SITE_COLOUR }]
  const paths = motion.value.kinds.flatMap(({ lines, colour }) => lines.map((points) => ({ points, colour })))
  return { stage, panes: [{ title: 'City preview', meshes }], markers, paths, heightScale: 1, seenFrom: 'south' }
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
  <div class="row help caption">
    <p class="summary">{{ summary }}</p>
    <p v-for="{ label, colour } in motion.kinds" :key="colour" class="row">
      <span class="line" :style="{ background: colour }" />{{ label }}
    </p>
    <p v-if="motion.problem" class="problem" role="alert">{{ motion.problem }}</p>
  </div>
</template>

<style scoped>
.caption {
  flex-wrap: wrap;
  gap: 2px 16px;
  padding: 8px 12px 0;
  border-top: 1px solid var(--border);
}
.summary {
  flex-basis: 100%;
}
.line {
  width: 14px;
  height: 2px;
}
.problem {
  color: var(--danger);
}
</style>
