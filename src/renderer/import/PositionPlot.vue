<script setup lang="ts">
import type BaseLayer from 'ol/layer/Base'
import { computed, shallowRef, watch } from 'vue'
import { boundsAround } from '../../core/plan/maps/extent'
import type { Frame } from '../../core/world/types'
import { shapeLayer } from '../map/layer-kinds'
import MapSurface from '../map/MapSurface.vue'
import { spotsOf, type Shapes } from '../map/shapes'
import type { Camera } from '../map/viewport'
import { themeToken } from '../ui'

/** `tx` and `rx` each hold x and y in turn [m]. */
const { frame, tx, rx } = defineProps<{ frame: Frame; tx: Float64Array; rx: Float64Array }>()

const ends = computed(() => [
  { spots: spotsOf(rx), token: 'los' },
  { spots: spotsOf(tx), token: 'nlos' },
])
const ground = computed(() => ({ frame, bounds: boundsAround(ends.value.flatMap(({ spots }) => spots)) }))
const camera = shallowRef<Camera | null>(null)
watch(
  () => JSON.stringify(ground.value),
  () => (camera.value = null),
)

/** The fewer go on top. */
const dots = (): Shapes[] =>
  [...ends.value]
    .sort((a, b) => b.spots.length - a.spots.length)
    .map(({ spots, token }) => ({
      spots,
      look: {
        ...{ symbol: 'dot', colour: themeToken(token) },
        ...(spots.length > 100 ? { radiusPx: 1.5, rim: null } : { radiusPx: 4, rim: themeToken('surface') }),
      },
    }))
const layers = (): BaseLayer[] => [shapeLayer('overlay', dots)]
</script>

<template>
  <figure class="card">
    <MapSurface
      :key="JSON.stringify(frame)"
      v-model:camera="camera"
      role="img"
      aria-label="Positions of the transmitters and UEs, north up"
      :ground
      :layers
    />
    <figcaption class="row help"><span class="dot tx" /> Transmitter <span class="dot rx" /> UE</figcaption>
  </figure>
</template>

<style scoped>
figure {
  display: flex;
  flex-direction: column;
  overflow: hidden;
}
.tx {
  color: var(--nlos);
}
.rx {
  color: var(--los);
}
figcaption {
  gap: 5px;
  padding: 5px 10px;
  white-space: nowrap;
}
.dot {
  width: 8px;
  height: 8px;
  border-radius: 50%;
  background: currentColor;
}
.dot.rx {
  margin-left: 6px;
}
</style>
