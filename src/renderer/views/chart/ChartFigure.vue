<script setup lang="ts">
import { useResizeObserver } from '@vueuse/core'
import { onBeforeUnmount, onMounted, shallowRef, useId, useTemplateRef, watchEffect } from 'vue'
import type { Chart } from '../../../core/present/diagnostics/chart'
import type { Credit } from '../../../core/world/credit'
import { themeToken } from '../../ui'
import { init, type ECharts } from './echarts'
import { gridUnderLegend } from './legend-room'
import SaveImageButton from './SaveImageButton.vue'
import { describeHovered, tooltipElement, type Hovered, type Tooltip } from './tooltip'

const {
  chart,
  describe = undefined,
  credits = [],
} = defineProps<{
  chart: Chart
  /** Replaces the usual tooltip, which lists the series under the pointer. */
  describe?: (hovered: Hovered[]) => Tooltip
  /** Leaves the summary to screen readers, where the numbers already stand beside the chart. */
  hideSummary?: boolean
  /** Of the ground that it shows, for the saved picture. */
  credits?: Credit[]
}>()

const summaryId = useId()
const plot = useTemplateRef('plot')
const instance = shallowRef<ECharts>()
const widthPx = shallowRef(0)

function formatter(hovered: Hovered | Hovered[]): HTMLElement {
  const all = [hovered].flat()
  return tooltipElement(describe?.(all) ?? describeHovered(chart, all))
}

// The size is given, since ECharts warns when it starts in a box that has not been laid out yet.
onMounted(() => (instance.value = init(plot.value, null, { width: 300, height: 150 })))
onBeforeUnmount(() => instance.value?.dispose())
useResizeObserver(plot, ([{ contentRect }]) => {
  if (contentRect.width > 0) instance.value?.resize({ width: contentRect.width, height: contentRect.height })
  widthPx.value = contentRect.width
})

watchEffect(() => {
  if (widthPx.value === 0) return
  const fontFamily = themeToken('font')
  const grid = gridUnderLegend(chart.option, widthPx.value, fontFamily)
  const tooltip = {
    ...chart.option.tooltip,
    ...{ formatter, confine: true, transitionDuration: 0, padding: 0, borderWidth: 0, backgroundColor: 'transparent' },
    extraCssText: 'box-shadow: none',
    axisPointer: { lineStyle: { color: themeToken('border-strong') } },
  }
  instance.value?.setOption({ ...chart.option, textStyle: { fontFamily }, grid, tooltip }, true)
})
</script>

<template>
  <figure class="figure">
    <div class="row">
      <h3 class="grow truncate">{{ chart.title }}</h3>
      <slot name="actions" />
      <SaveImageButton :chart="instance" :title="chart.title" :credits />
    </div>
    <div class="frame">
      <div ref="plot" class="plot" role="img" :aria-label="chart.title" :aria-describedby="summaryId" />
    </div>
    <figcaption :id="summaryId" :class="hideSummary ? 'visually-hidden' : 'help'">{{ chart.summary }}</figcaption>
  </figure>
</template>

<style scoped>
.figure {
  position: relative;
  display: flex;
  flex-direction: column;
  gap: 4px;
  min-width: 0;
  min-height: 0;
}
.frame {
  position: relative;
  flex: 1 1 var(--plot-height, 230px);
  min-height: 0;
}
/* Out of the flow, so that the canvas can't hold its box open when the window shrinks. */
.plot {
  position: absolute !important;
  inset: 0;
  overflow: hidden;
}
.plot :deep(.chart-tooltip) {
  display: grid;
  gap: 2px;
  max-width: 260px;
  padding: 6px 9px;
  color: var(--text);
  font: 12px / 1.4 var(--font);
}
.plot :deep(.swatch) {
  flex: none;
  width: 8px;
  height: 8px;
  border-radius: 2px;
}
</style>
