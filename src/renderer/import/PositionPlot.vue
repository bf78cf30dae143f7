<script setup lang="ts">
import { useElementSize } from '@vueuse/core'
import { computed, useTemplateRef } from 'vue'
import { formatLength } from '../ui'

/** Each holds x and y in turn [m]. */
const { tx, rx } = defineProps<{ tx: Float64Array; rx: Float64Array }>()
const { width, height } = useElementSize(useTemplateRef('ground'))
const MARGIN_PX = 14

const plot = computed(() => {
  const [xs, ys] = [0, 1].map((axis) => [...tx, ...rx].filter((_, i) => i % 2 === axis))
  const [west, east, south, north] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)]
  const room = (sidePx: number, sideM: number): number => Math.max(1, sidePx - 2 * MARGIN_PX) / Math.max(10, sideM)
  const pxPerM = Math.min(room(width.value, east - west), room(height.value, north - south))
  // One path of zero-length strokes with round caps draws thousands of dots as a single element.
  const dots = (ends: Float64Array): string =>
    Array.from({ length: ends.length / 2 }, (_, i) => {
      const x = width.value / 2 + (ends[2 * i] - (west + east) / 2) * pxPerM
      const y = height.value / 2 - (ends[2 * i + 1] - (south + north) / 2) * pxPerM
      return `M${x.toFixed(1)} ${y.toFixed(1)}h0`
    }).join('')
  const decadeM = 10 ** Math.floor(Math.log10(70 / pxPerM))
  const barM = ([5, 2].find((step) => step * decadeM * pxPerM <= 70) ?? 1) * decadeM
  const layers = [
    { name: 'rx', path: dots(rx), count: rx.length / 2 },
    { name: 'tx', path: dots(tx), count: tx.length / 2 },
  ]
  return { layers: layers.sort((a, b) => b.count - a.count), barM, barPx: barM * pxPerM }
})
</script>

<template>
  <figure class="card">
    <div ref="ground" class="ground">
      <svg role="img" aria-label="Positions of the transmitters and UEs, north up">
        <path
          v-for="{ name, path, count } in plot.layers"
          :key="name"
          :class="name"
          :d="path"
          :stroke-width="count > 100 ? 3 : 7"
        />
      </svg>
    </div>
    <figcaption class="row help">
      <span class="dot tx" /> Transmitter <span class="dot rx" /> <span class="grow">UE</span>
      <span class="bar" :style="{ width: `${plot.barPx}px` }" />
      {{ formatLength(plot.barM) }}
    </figcaption>
  </figure>
</template>

<style scoped>
figure {
  display: flex;
  flex-direction: column;
  overflow: hidden;
}
.ground {
  position: relative;
  flex: 1;
  background: var(--map-ground);
}
svg {
  position: absolute;
  width: 100%;
  height: 100%;
  stroke-linecap: round;
}
path {
  stroke: currentColor;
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
.bar {
  height: 5px;
  border: solid currentColor;
  border-width: 0 1px 1px;
}
</style>
