<script setup lang="ts">
import { Palette, Scan } from '@lucide/vue'
import { computed } from 'vue'
import { fitScale, paletteStops } from '../../core/present/export/palette'
import { type PaletteName } from '../../core/plan/maps/scale'
import { useScalesStore, type ScaleName } from '../stores/scales'
import { formatNumber, UiButton, UiMenu, UiNumber } from '../ui'
import { roundLengthM } from './viewport'

const { name, values, mark = undefined } = defineProps<{ name: ScaleName; values: Float32Array; mark?: number }>()

const PALETTES: [PaletteName, string][] = [
  ['viridis', 'Viridis'],
  ['magma', 'Magma'],
  ['cividis', 'Cividis'],
  ['diverging', 'Blue to red'],
]

const scales = useScalesStore()
const scale = computed(() => scales.scaleOf(name))
const gap = computed(() => (scales.quantityOf(name).unit ? 1 : 0.05))
const percentOf = (value: number): number => (100 * (value - scale.value.min)) / (scale.value.max - scale.value.min)

const ticks = computed(() => {
  const { min, max } = scale.value
  const step = roundLengthM((max - min) / 2.4)
  return Array.from({ length: 7 }, (_, index) => (Math.ceil(min / step) + index) * step)
    .filter((value) => percentOf(value) > 4 && percentOf(value) < 96)
    .map((value) => ({ left: `${percentOf(value)}%`, text: formatNumber(value, step < 0.1 ? 2 : step < 1 ? 1 : 0) }))
})

const paletteItems = PALETTES.map(([palette, label]) => ({ label, run: () => scales.edit(name, { palette }) }))

/** An end typed past the other takes the other with it, so that a range can be moved in either order. */
function setEnd(end: 'min' | 'max', value: number): void {
  const { min, max } = scale.value
  if (end === 'min') scales.edit(name, { min: value, max: value < max ? max : value + max - min })
  else scales.edit(name, { max: value, min: value > min ? min : value - max + min })
}

const endField = (end: 'min' | 'max'): { modelValue: number; [prop: string]: unknown } => ({
  ...{ hideLabel: true, step: gap.value, digits: 3, min: -1e6, max: 1e6 },
  modelValue: scale.value[end],
  'onUpdate:modelValue': (value: number) => setEnd(end, value),
})
</script>

<template>
  <div class="colour-bar">
    <UiNumber label="Low end of the range" v-bind="endField('min')" />
    <div class="ramp" :style="{ background: `linear-gradient(to right, ${paletteStops(scale.palette).join()})` }">
      <span v-for="tick in ticks" :key="tick.left" class="tick muted numeric" :style="{ left: tick.left }">
        {{ tick.text }}
      </span>
      <span
        v-if="mark !== undefined && mark >= scale.min && mark <= scale.max"
        class="mark"
        title="Coverage threshold"
        :style="{ left: `${percentOf(mark)}%` }"
      />
    </div>
    <UiNumber label="High end of the range" v-bind="endField('max')" />
    <div>
      <UiButton
        small
        variant="ghost"
        :icon="Scan"
        label="Fit the range to the values"
        @click="scales.edit(name, fitScale(scale, values))"
      />
      <UiMenu :items="paletteItems"><UiButton small variant="ghost" :icon="Palette" label="Palette" /></UiMenu>
    </div>
  </div>
</template>

<style scoped>
.colour-bar {
  --control-height: 24px;
  display: grid;
  grid-template-columns: 54px minmax(100px, 460px) 54px auto;
  align-items: start;
  justify-content: start;
  gap: 6px;
  height: 28px;
  font-size: 12px;
}
.ramp {
  position: relative;
  height: 11px;
  border-radius: 3px;
}
.tick {
  position: absolute;
  top: 13px;
  font-size: 10.5px;
  translate: -50%;
}
.tick::before {
  position: absolute;
  top: -2px;
  left: 50%;
  height: 3px;
  border-left: 1px solid var(--text-muted);
  content: '';
}
.mark {
  position: absolute;
  top: -3px;
  width: 5px;
  height: 17px;
  border: 1px solid var(--surface);
  border-radius: 2px;
  background: var(--text);
  translate: -50%;
}
</style>
