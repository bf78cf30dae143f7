<script setup lang="ts">
import { computed } from 'vue'
import { shownCredits } from '../../basemap/credits'
import { useLayersStore, useProjectStore, useShellStore } from '../../stores'
import { formatNumber, UiButton } from '../../ui'
import { keyOf } from '../chart/colour-key'
import ColourKeyBar from './ColourKeyBar.vue'
import { useModelScene, type SceneSources } from './model-scene'
import { LOWEST_SHOWN_M } from './obstacles'
import SceneCanvas from './SceneCanvas.vue'

const props = defineProps<SceneSources>()

const [shell, project] = [useShellStore(), useProjectStore()]
const { scene, keys } = useModelScene(props)

const layers = useLayersStore()
/** On the page, the map's own legend explains the ground. */
const pictureKeys = computed(() => {
  const { raster } = layers
  return raster ? [keyOf({ ...raster.quantity, scale: raster.scale }), ...keys.value] : keys.value
})

const summary = computed(() => {
  const { grid, heightM } = props.heights
  const built = heightM.filter((height) => height >= LOWEST_SHOWN_M)
  const tallestM = built.reduce((tallest, height) => Math.max(tallest, height), 0)
  const area = `${formatNumber(grid.columns * grid.cellM)} by ${formatNumber(grid.rows * grid.cellM)} m`
  return built.length === 0
    ? `The model found no obstacles over ${area}.`
    : `Obstacles up to ${formatNumber(tallestM)} m tall cover ${formatNumber((100 * built.length) / heightM.length)} % of ${area}.`
})
</script>

<template>
  <SceneCanvas
    :scene
    :keys="pictureKeys"
    :credits="shownCredits()"
    :summary
    :title="
      project.isDraft ? 'The uncalibrated draft in 3D' : asGiven ? 'The buildings in 3D' : 'Learned obstacles in 3D'
    "
  >
    <template #without-3d>
      <UiButton variant="primary" @click="shell.view = 'map'">Show the 2D map</UiButton>
    </template>
  </SceneCanvas>
  <ColourKeyBar v-if="keys.length > 0" :keys />
</template>
