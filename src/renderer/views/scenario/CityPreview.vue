<script setup lang="ts">
import { computed } from 'vue'
import { InputError } from '../../../core/common/errors'
import { longerSideM } from '../../../core/plan/maps/extent'
import { generateCity } from '../../../core/simulate/city'
import { cityOnGround } from '../../../core/simulate/real-city'
import type { Scenario } from '../../../core/simulate/scenario'
import { footprintBounds } from '../../../core/world/buildings-shape'
import { centreOf, overlapOf } from '../../../core/world/grid'
import type { KnownGround } from '../../../core/world/types'
import { shownCredits } from '../../basemap/credits'
import { formatCount, formatLength, formatNumber } from '../../ui'
import { groundMeshes, withRim } from '../scene/ground'
import SceneCanvas from '../scene/SceneCanvas.vue'
import { buildingPrisms, PLAIN_COLOUR, prismsMesh } from '../scene/solids'
import { SITE_COLOUR, type Scene, stageOf } from '../scene/stage'
import { durationOf, routeOf, type Tracks, walksOf } from './tracks'

const { scenario, ground } = defineProps<{ scenario: Scenario; ground: KnownGround | null }>()

/** A city with more lots is shown by a patch of this many a side, so that typing never waits for it. */
const MOST_LOTS_ACROSS = 60
const WALK_COLOUR = '#1479e0'

const shownM = computed(() =>
  ground?.buildings
    ? scenario.areaM
    : Math.min(scenario.areaM, MOST_LOTS_ACROSS * (scenario.buildingWidthM + scenario.streetWidthM)),
)
const city = computed(() => {
  const shown = { ...scenario, areaM: shownM.value }
  if (!ground) return generateCity(shown)
  const whole = cityOnGround(ground, shown).city
  return { ...whole, buildings: whole.buildings.filter((each) => overlapOf(footprintBounds([each]), whole.bounds)) }
})
const tallestM = computed(() => city.value.buildings.reduce((mostM, { heightM }) => Math.max(mostM, heightM ?? 0), 0))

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
  const { bounds, buildings, terrain = null } = city.value
  const { transmitter, relayHeightM, mastXM, mastYM } = scenario
  const climbM = transmitter === 'flight' ? scenario.relayHeightSpanM : 0
  const stage = stageOf(withRim(bounds), Math.max(tallestM.value, relayHeightM + climbM), terrain)
  const meshes = [
    ...groundMeshes(stage),
    prismsMesh(stage, buildingPrisms(stage, stage.bounds, buildings), () => PLAIN_COLOUR),
  ]
  const middle = centreOf(bounds)
  const x = transmitter === 'mast' && mastXM !== null ? bounds.minX + mastXM : middle.x
  const y = transmitter === 'mast' && mastYM !== null ? bounds.minY + mastYM : middle.y
  const label = `${transmitter === 'mast' ? 'Mast' : 'UAV at'} ${relayHeightM} m`
  const markers = [{ x, y, z: relayHeightM, ...motion.value.start, label, colour: SITE_COLOUR }]
  const paths = motion.value.kinds.flatMap(({ lines, colour }) => lines.map((points) => ({ points, colour })))
  return { stage, panes: [{ title: 'City preview', meshes }], markers, paths, heightScale: 1, seenFrom: 'south' }
})

const summary = computed(() => {
  const count = city.value.buildings.length
  if (count === 0 && ground) return 'No building stands in this area.'
  if (count === 0) return 'No lot fits in this area, so every link will have line of sight.'
  const where =
    shownM.value < scenario.areaM
      ? `in a ${formatLength(shownM.value)} sample of the city`
      : `on ${formatLength(longerSideM(city.value.bounds))} a side`
  return `${formatCount(count, 'building')} up to ${formatNumber(tallestM.value)} m tall, ${where}.`
})
</script>

<template>
  <SceneCanvas :scene :summary :credits="ground ? shownCredits() : []" title="City preview" />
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
