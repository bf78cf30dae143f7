import type { EChartsOption, LegendComponentOption } from 'echarts'
import { format } from 'echarts/core'

const LEGEND_PADDING_PX = 5
const KEY_TO_TEXT_PX = 5
const TEXT_HEIGHT_PX = 11

/** The plot's margins at this width. ECharts wraps a legend that is too long, but lets it run over the plot. */
export function gridUnderLegend(option: EChartsOption, widthPx: number, fontFamily: string): EChartsOption['grid'] {
  const { data = [], itemWidth = 0, itemGap = 0 } = option.legend as LegendComponentOption
  let [extraRows, usedPx] = [0, 0]
  for (const key of data) {
    const name = typeof key === 'string' ? key : (key.name ?? '')
    const keyPx = itemWidth + KEY_TO_TEXT_PX + format.getTextRect(name, `${TEXT_HEIGHT_PX}px ${fontFamily}`).width
    if (usedPx > 0 && usedPx + keyPx > widthPx - 2 * LEGEND_PADDING_PX) [extraRows, usedPx] = [extraRows + 1, 0]
    usedPx += keyPx + itemGap
  }
  const grid = option.grid as { top: number }
  return { ...grid, top: grid.top + extraRows * (TEXT_HEIGHT_PX + itemGap) }
}
