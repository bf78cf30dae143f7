<script setup lang="ts">
import { ChartNoAxesColumnIncreasing, Palette, Scan } from '@lucide/vue'
import { computed } from 'vue'
import { roundStep } from '../../core/present/diagnostics/bins'
import { colourOf, cssColour, edgesOf, fitScale, scaleStops } from '../../core/present/export/palette'
import { leastStepOf, type ColourScale, type PaletteName } from '../../core/plan/maps/scale'
import { useScalesStore, type ScaleName } from '../stores/scales'
import { formatNumber, UiButton, UiMenu, UiNumber, type MenuItem } from '../ui'
import { roundLengthM } from './viewport'

const { name, values, mark = undefined } = defineProps<{ name: ScaleName; values: Float32Array; mark?: number }>()

const PALETTES: [PaletteName, string][] = [
  ['viridis', 'Viridis'],
  ['magma', 'Magma'],
  ['cividis', 'Cividis'],
  ['red-green', 'Red to green'],
  ['diverging', 'Blue to red'],
]
/** Five classes, from under −110 dBm to −80 dBm and over. */
const RSRP_CLASSES: ColourScale = { palette: 'red-green', min: -120, max: -70, step: 10 }
const MOST_LABELS = 8

const scales = useScalesStore()
const scale = computed(() => scales.scaleOf(name))
const unit = computed(() => scales.quantityOf(name).unit)
const gap = computed(() => (unit.value ? 1 : 0.05))
const percentOf = (value: number): number => (100 * (value - scale.value.min)) / (scale.value.max - scale.value.min)

const stops = computed(() => {
  const { min, max, step } = scale.value
  if (!step) return scaleStops(scale.value, 16)
  const edges = [min, ...edgesOf(scale.value), max]
  return edges
    .slice(1)
    .map((to, i) => `${cssColour(colourOf(scale.value, edges[i]))} ${percentOf(edges[i])}% ${percentOf(to)}%`)
})

/** At round values, or where the colour changes. */
const ticks = computed(() => {
  const { min, max, step } = scale.value
  const apart = step ? step * Math.ceil((max - min) / step / MOST_LABELS) : roundLengthM((max - min) / 2.4)
  const digits = [0, 1, 2].find((count) => Number(apart.toFixed(count)) === Number(apart.toPrecision(9))) ?? 3
  return Array.from({ length: MOST_LABELS + 1 }, (_, index) => (Math.ceil(min / apart) + index) * apart)
    .filter((value) => percentOf(value) > 2 && percentOf(value) < 98)
    .map((value) => ({ left: `${percentOf(value)}%`, text: formatNumber(value, digits) }))
})

const paletteItems = computed((): MenuItem[] => [
  ...PALETTES.map(([palette, label]) => ({ label, run: () => scales.edit(name, { palette }) })),
  ...(unit.value === 'dBm'
    ? [{ label: 'RSRP classes, −110 to −80 dBm', separated: true, run: () => scales.edit(name, RSRP_CLASSES) }]
    : []),
])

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
    <div class="ramp" :style="{ background: `linear-gradient(to right, ${stops.join()})` }">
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
    <div class="row buttons">
      <UiButton
        small
        variant="ghost"
        :icon="ChartNoAxesColumnIncreasing"
        label="Colour in steps"
        :pressed="scale.step !== undefined"
        @click="scales.edit(name, { step: scale.step ? undefined : roundStep((scale.max - scale.min) / 8) })"
      />
      <UiNumber
        v-if="scale.step"
        class="step"
        label="Step"
        title="The size of a step"
        hide-label
        :unit="unit.startsWith('dB') ? 'dB' : undefined"
        :model-value="scale.step"
        :step="gap"
        :digits="3"
        :min="leastStepOf(scale)"
        :max="1e6"
        @update:model-value="scales.edit(name, { step: $event })"
      />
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
.buttons {
  gap: 0;
}
.step {
  width: 54px;
  margin: 0 2px;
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
