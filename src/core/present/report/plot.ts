import { BarChart, LineChart, ScatterChart } from 'echarts/charts'
import { GridComponent, LegendComponent } from 'echarts/components'
import { init, use } from 'echarts/core'
import { SVGRenderer } from 'echarts/renderers'
import type { Chart } from '../diagnostics/chart'
import { captioned, Markup } from './html'

use([BarChart, LineChart, ScatterChart, GridComponent, LegendComponent, SVGRenderer])

/** One of the app's charts as inline SVG, which needs no script and prints sharp. */
export function plot({ title, summary, option }: Chart): Markup {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: 380, height: 228 })
  try {
    chart.setOption(Object.fromEntries(Object.entries(option).filter(([part]) => part !== 'tooltip')))
    // The hooks that ECharts leaves for hovering are half the file, and their serial numbers differ from run to run.
    const svg = chart
      .renderToSVGString()
      .replace(/ (ecmeta_\w+|class)="[^"]*"|<style\s*>[^]*?<\/style>/g, '')
      .replace(/\bzr\d+-/g, `${title.replace(/\W/g, '')}-`)
    return captioned(new Markup(svg), title, summary)
  } finally {
    chart.dispose()
  }
}
